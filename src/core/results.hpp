// The groups of one text as Python sees them: a few columns at once, and the rest on demand.
#pragma once

#include "python.hpp"
#include "session.hpp"
#include "writing.hpp"

namespace vaux {

// A language, with the objects that its tables point into.
struct Image {
  nb::object blocks;
  std::unique_ptr<Language> language;
};

class Result {
public:
  Result(nb::object image, std::shared_ptr<Words> words, Groups groups, nb::object text,
         int64_t origin)
      : image_(std::move(image)), language_(*nb::cast<Image&>(image_).language),
        words_(std::move(words)), groups_(std::move(groups)), text_(std::move(text)),
        origin_(origin) {}

  const Groups& groups() const { return groups_; }

  nb::object value(int own) const {
    return own == NO || own == YES ? flag(own == YES)
                                   : or_none(language_.lexicon.tagset.values[own]);
  }

  // The positions of each group's first token, and after its last.
  nb::object extents() const {
    return tuple_from(groups_.all, [](const Group& own) { return pair(own.tokens, 0); });
  }

  // The fields of `vaux.groups.Details`, with those of its `Description`.
  nb::object details(size_t index) const {
    const Group& group = groups_.all.at(index);
    Describer describer = this->describer();
    const Description& own = describer.describe(group);
    auto tokens = [&](Range<Extent> range) {
      return tuple_from(range.in(groups_.extents), [&](Extent it) { return token(it); });
    };
    auto chunk = [](const auto& it) {
      return tuple_of(to_python(it.chunk.start), to_python(it.chunk.end), or_none(it.label));
    };
    nb::object description = tuple_of(
        to_python(own.verbs.back().predicate), or_none(own.conjugation), or_none(own.tag),
        value(group.basis), tuple_from(own.verbs, [&](const auto& it) { return verb(own, it); }),
        tuple_from(own.verbs, chunk), texts(own.graphs),
        tuple_from(own.verbs, [](const auto& it) { return numbers(it.negation); }));
    return tuple_of(slice({groups_.start(group), groups_.end(group)}),
                    tuple_from(own.members, [&](const Member& it) { return token(it.extent); }),
                    tokens(group.inserts), pair(group.extent, origin_), description,
                    tokens(group.shared_negation));
  }

  // For each group, the JSON of its `to_dict()` without the closing brace.
  nb::object objects() const {
    CodePoints text(text_);
    Describer describer = this->describer();
    JsonWriter writer(language_.lexicon.tagset, groups_, describer, text.view(), origin_);
    return tuple_from(groups_.all, [&](const Group& own) { return to_bytes(writer.write(own)); });
  }

  // For each group, the fields of `vaux.groups.Flat`.
  nb::object flat() const {
    CodePoints text(text_);
    Describer describer = this->describer();
    return tuple_from(groups_.all, [&](const Group& group) {
      const Description& own = describer.describe(group);
      std::string chain, predicates, negations;
      bool is_negated = false;
      for (const auto& verb : own.verbs) {
        std::string negation, arrow(&verb != &own.verbs[0], '>');
        auto add = [&](Extent it) {
          negation.append(!negation.empty(), ' ') +=
              encoded(text.view().substr(it.start, it.end - it.start));
        };
        for (Extent shared :
             arrow.empty() ? group.shared_negation.in(groups_.extents) : Span<Extent>())
          add(shared);
        for (int place : verb.negation) add(own.members[place].extent);
        is_negated |= !negation.empty();
        chain.append(arrow) += own.lemma(verb);
        predicates.append(arrow) += verb.predicate;
        negations.append(arrow) +=
            negation.empty() ? "\xE2\x88\x85" : negation; // the empty set's sign
      }
      return tuple_of(slice({groups_.start(group), groups_.end(group)}),
                      to_python(own.verbs.back().predicate), or_none(own.conjugation),
                      or_none(own.tag), value(group.basis), to_python(chain), to_python(predicates),
                      to_python(is_negated ? negations : ""), to_python(own.verbs.back().valency));
    });
  }

private:
  Describer describer() const {
    return {language_.describing, language_.lexicon.tagset, language_.program, groups_};
  }

  static nb::object flag(bool is_so) { return nb::bool_(is_so); }
  static nb::object pair(Extent own, int64_t origin) {
    return tuple_of(to_python(origin + own.start), to_python(origin + own.end));
  }
  static nb::object numbers(const std::vector<int>& own) {
    return tuple_from(own, [](int it) { return to_python(it); });
  }
  static nb::object texts(const std::vector<View>& own) {
    return tuple_from(own, [](View it) { return to_python(it); });
  }

  nb::object slice(Extent own) const {
    return checked(PyUnicode_Substring(text_.ptr(), own.start, own.end));
  }
  nb::object token(Extent own) const {
    return tuple_of(slice(own), to_python(origin_ + own.start), to_python(origin_ + own.end));
  }

  nb::object verb(const Description& own, const Description::Verb& verb) const {
    const Link& link = *verb.link;
    nb::object rest = tuple_of(
        value(link.role), value(link.voice), flag(link.is_negated), flag(link.is_reflexive),
        flag(link.is_perfect), flag(link.is_progressive), or_none(verb.aspect),
        verb.valency.empty() ? nb::none() : texts(split(verb.valency)), to_python(verb.predicate));
    return tuple_of(to_python(link.verb), to_python(own.lemma(verb)), numbers(verb.auxiliaries),
                    rest);
  }

  nb::object image_;
  const Language& language_;
  std::shared_ptr<Words> words_;
  Groups groups_;
  nb::object text_;
  int64_t origin_;
};

} // namespace vaux
