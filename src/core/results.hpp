// The groups of one text as Python sees them: any column for all of them, or all of one group.
#pragma once

#include "gil.hpp"
#include "json.hpp"
#include "objects.hpp"
#include "phrases.hpp"
#include "session.hpp"
#include "views.hpp"
#include "writing.hpp"

namespace vaux {

// A language, with the objects that its tables point into.
struct Image {
  nb::object blocks;
  std::unique_ptr<Language> language;
};

// None if the core does not know all these columns.
inline nb::object keys_of(nb::object image, const nb::tuple& of_group, const nb::tuple& of_verb) {
  const Language& language = *nb::cast<Image&>(image).language;
  const Record& record = language.record;
  auto names = [](const nb::tuple& given) {
    Names texts;
    for (nb::handle name : given) texts.push_back(text_of(name));
    return texts;
  };
  BoundKeys keys;
  if (!keys.choose(record, names(of_group), names(of_verb))) return nb::none();
  keys.image = std::move(image);
  for (View name : keys.names) keys.name_objects.push_back(to_python(name));
  for (ValueId id : record.values.indexes()) keys.value_objects.push_back(to_python(record, id));
  if (contains(keys.names, "graphs"))
    for (View name : language.program.names) keys.graph_objects.push_back(to_python(name));
  const nb::object from_keys = nb::dict().attr("fromkeys");
  keys.blank_group = call(from_keys, of_group);
  keys.blank_verb = call(from_keys, of_verb);
  return nb::cast(std::move(keys));
}

class Result {
public:
  Result(nb::object image, const Session& session, std::shared_ptr<const Tokens> tokens,
         Groups groups, nb::object text, int64_t origin)
      : image_(std::move(image)), language_(session.language), words_(session.words),
        tokens_(std::move(tokens)), groups_(std::move(groups)), text_(std::move(text)),
        origin_(origin), instructions_(session.instructions) {}

  const Groups& groups() const { return groups_; }

  Describer describer() const {
    return {language_.describing, language_.record, language_.program, groups_};
  }

  // The positions of each group's first token, and after its last.
  nb::object extents() const {
    return tuple_from(groups_.all, [](const Group& group) {
      return tuple_of(to_python(group.first_token), to_python(group.end_token));
    });
  }

  // The fields of `vaux.record.details.Details`.
  nb::object details(size_t row) const {
    const Group& group = groups_.all.at(row);
    Describer describer = this->describer();
    const Description& description = describer.describe(group);
    return tuple_of(
        slice_of(text_, groups_.extent_of(group)),
        tuple_from(description.members, [&](const Member& member) { return token(member.extent); }),
        tokens(group.inserts), tokens(group.shared_negation), offsets(group.extent),
        or_none(description.conjugation), or_none(description.tag),
        tuple_from(description.graphs,
                   [&](UnitId unit) { return to_python(describer.name(unit)); }),
        tuple_from(description.verbs, [&](const auto& verb) { return verb_details(verb); }),
        tuple_from(group.parts.in(groups_.parts), [&](const Part& part) { return capture(part); }),
        texts(language_.program.captures), offsets(group.sentence));
  }

  // `vaux.record.details.Phrases` for each group.
  nb::object phrases(const SlottedClass& new_phrase, const SlottedClass& new_token) const {
    std::vector<Arguments> found;
    {
      WithoutGil released;
      found = PhraseFinder(language_.network, language_.record, language_.program,
                           language_.characters, *tokens_, groups_, instructions_)
                  .find([batches = 0]() mutable {
                    if (++batches % BATCHES_UNWATCHED == 0) check_signals();
                  });
    }
    auto phrase = [&](Stretch words, const nb::object& antecedent) -> nb::object {
      if (!words.head) return nb::none();
      const Tokens& all = *tokens_;
      const Extent head{.start = all[words.head].start, .end = all[words.head].end};
      const Extent whole{.start = all[words.first].start, .end = all[words.last].end};
      return new_phrase(slice_of(text_, whole), offset(whole.start), offset(whole.end),
                        new_token(slice_of(text_, head), offset(head.start), offset(head.end)),
                        antecedent);
    };
    return tuple_from(found, [&](const Arguments& arguments) {
      return untracked(tuple_from(arguments, [&](const Phrase& argument) {
        return phrase(argument.words, phrase(argument.antecedent, nb::none()));
      }));
    });
  }

  nb::object to_dict(size_t row, const BoundKeys& keys) const {
    ObjectSink sink(keys, text_);
    return sink.group([&] { writer(keys, sink).write(groups_.all.at(row)); });
  }

  // For each group, the JSON of its dictionary without the braces.
  nb::object members(const BoundKeys& keys) const {
    CodePoints source(text_);
    JsonSink sink(language_.record, source.view());
    auto json = writer(keys, sink);
    return tuple_from(groups_.all, [&](const Group& group) {
      sink.clear();
      json.write(group);
      return to_bytes(sink.written());
    });
  }

  nb::object cells(const BoundKeys& keys) const {
    ColumnSink sink(keys, text_);
    auto rows = writer(keys, sink);
    for (const Group& group : groups_.all) rows.write(group);
    return tuple_from(sink.columns, [](const nb::object& column) { return column; });
  }

private:
  static constexpr int BATCHES_UNWATCHED = 64; // between two looks for Ctrl-C

  template <class Sink> Writer<Sink> writer(const BoundKeys& keys, Sink& sink) const {
    if (!keys.image.is(image_)) throw std::invalid_argument("the keys are another language's");
    return {language_.record, groups_, keys, describer(), origin_, sink};
  }

  static nb::object places(const std::vector<MemberPlace>& items) {
    return tuple_from(items, [](MemberPlace place) { return to_python(place.number); });
  }
  template <class Texts> static nb::object texts(const Texts& items) {
    return tuple_from(items, [](View text) { return to_python(text); });
  }

  nb::object offset(int number) const { return to_python(origin_ + number); }
  nb::object offsets(Extent extent) const {
    return tuple_of(offset(extent.start), offset(extent.end));
  }
  nb::object token(Extent extent) const {
    return tuple_of(slice_of(text_, extent), offset(extent.start), offset(extent.end));
  }
  nb::object tokens(Range<Extent> range) const {
    return tuple_from(range.in(groups_.extents), [&](Extent extent) { return token(extent); });
  }

  nb::object verb_details(const Description::Verb& verb) const {
    const Record& record = language_.record;
    const nb::object chunk = tuple_of(to_python(verb.chunk_first.number),
                                      to_python(verb.chunk_last.number), or_none(verb.label));
    return tuple_of(to_python(verb.link->verb.number), to_python(verb.lemma),
                    places(verb.auxiliaries), places(verb.negation), or_none(verb.aspect),
                    verb.valency.empty() ? nb::none() : texts(split(verb.valency)),
                    to_python(verb.predicate), chunk,
                    to_python(record, record.of_verb, *verb.link->features));
  }

  nb::object capture(const Part& part) const {
    auto lemma = [](const Word::Reading* reading) { return to_python(reading->lemma); };
    return tuple_of(to_python(language_.program.captures[part.name]), to_python(part.verb.number),
                    slice_of(text_, part.extent), offset(part.extent.start),
                    offset(part.extent.end), tuple_from(part.readings.in(groups_.readings), lemma));
  }

  nb::object image_;
  const Language& language_;
  std::shared_ptr<Words> words_;
  std::shared_ptr<const Tokens> tokens_;
  Groups groups_;
  nb::object text_;
  int64_t origin_;
  Instructions instructions_;
};

} // namespace vaux
