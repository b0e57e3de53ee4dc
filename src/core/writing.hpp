// The chosen columns of a group, told to a sink: `JsonSink`, or one that makes Python's objects.
// See `vaux/record/values.py`.
#pragma once

#include "describing.hpp"
#include "keys.hpp"

namespace vaux {

template <class Sink> class Writer {
public:
  // Offsets are written with `origin` added.
  Writer(const Record& record, const Groups& groups, const Keys& keys, Describer describer,
         int64_t origin, Sink& sink)
      : record_(record), groups_(groups), keys_(keys), describer_(std::move(describer)),
        origin_(origin), sink_(sink) {}

  // The keys and values, without an object around them.
  void write(const Group& group) {
    group_ = &group;
    description_ = nullptr;
    for (const auto& column : keys_.of_group) {
      if (column.part == GroupPart::FEATURES) {
        features(column, *group.features);
      } else {
        sink_.key(column.key);
        part(column.part);
      }
    }
  }

private:
  using Verb = Description::Verb;

  // It is worked out only if a column needs it.
  const Description& described() {
    if (!description_) description_ = &describer_.describe(*group_);
    return *description_;
  }

  template <class Kind> void features(const Column<Kind>& column, const Features& shown) {
    sink_.shared(shown.id, column.key.id, [&] {
      for (const auto& [key, feature] : column.features) {
        sink_.key(key);
        if (feature == record_.modal && !shown.modal.empty())
          sink_.text(shown.modal);
        else
          sink_.value(shown.values[feature]);
      }
    });
  }

  void part(GroupPart kind) {
    const Group& group = *group_;
    auto last = [&]() -> const Verb& { return described().verbs.back(); };
    switch (kind) {
    case GroupPart::FEATURES:
      return;
    case GroupPart::TEXT:
      return sink_.slice(groups_.extent_of(group));
    case GroupPart::START:
      return offset(groups_.extent_of(group).start);
    case GroupPart::END:
      return offset(groups_.extent_of(group).end);
    case GroupPart::SENTENCE_START:
      return offset(group.sentence.start);
    case GroupPart::SENTENCE_END:
      return offset(group.sentence.end);
    case GroupPart::LEMMA:
      return sink_.text(last().lemma);
    case GroupPart::PREDICATE:
      return sink_.text(last().predicate);
    case GroupPart::CONJUGATION:
      return optional(described().conjugation);
    case GroupPart::TAG:
      return optional(described().tag);
    case GroupPart::CHAIN:
      return along_chain([](const Verb& verb) { return verb.lemma; });
    case GroupPart::PREDICATES:
      return along_chain([](const Verb& verb) { return verb.predicate; });
    case GroupPart::NEGATION:
      return negations();
    case GroupPart::VALENCY:
      return sink_.text(last().valency);
    case GroupPart::ASPECT_CLASS:
      return optional(last().aspect);
    case GroupPart::VERBS:
      return sink_.list(described().verbs, [&](const Verb& verb) { whole_verb(verb); });
    case GroupPart::CHUNKS:
      return sink_.list(described().verbs, [&](const Verb& verb) { chunk(verb); });
    case GroupPart::TOKENS:
      return sink_.list(groups_.members_of(group),
                        [&](const Member& member) { token(member.extent); });
    case GroupPart::INSERTS:
      return tokens(group.inserts.in(groups_.extents));
    case GroupPart::GRAPHS:
      return sink_.list(described().graphs,
                        [&](UnitId unit) { sink_.graph(unit, describer_.name(unit)); });
    }
  }

  void whole_verb(const Verb& verb) {
    sink_.verb([&] {
      for (const auto& column : keys_.of_verb) {
        if (column.part == VerbPart::FEATURES) {
          features(column, *verb.link->features);
        } else {
          sink_.key(column.key);
          part(column.part, verb);
        }
      }
    });
  }

  void part(VerbPart kind, const Verb& verb) {
    auto member = [&](MemberPlace place) { token(description_->members[place].extent); };
    switch (kind) {
    case VerbPart::FEATURES:
      return;
    case VerbPart::TOKEN:
      return member(verb.link->verb);
    case VerbPart::LEMMA:
      return sink_.text(verb.lemma);
    case VerbPart::AUXILIARIES:
      return sink_.list(verb.auxiliaries, member);
    case VerbPart::ASPECT_CLASS:
      return optional(verb.aspect);
    case VerbPart::VALENCY:
      return verb.valency.empty() ? sink_.value(NONE) : texts(split(verb.valency));
    case VerbPart::PREDICATE:
      return sink_.text(verb.predicate);
    case VerbPart::NEGATION:
      return tokens(negation(verb));
    }
  }

  std::vector<Extent> negation(const Verb& verb) const {
    std::vector<Extent> words;
    if (&verb == description_->verbs.data())
      extend(words, group_->shared_negation.in(groups_.extents));
    for (MemberPlace place : verb.negation) words.push_back(description_->members[place].extent);
    return words;
  }

  void negations() {
    const auto& verbs = described().verbs;
    auto has_none = [&](const Verb& verb) { return negation(verb).empty(); };
    if (std::all_of(verbs.begin(), verbs.end(), has_none)) return sink_.text("");
    along_chain([&](const Verb& verb) {
      std::string words;
      for (Extent word : negation(verb)) words.append(!words.empty(), ' ') += sink_.source(word);
      return words.empty() ? "\xE2\x88\x85" : words; // the empty set's sign
    });
  }

  template <class Get> void along_chain(Get get) {
    std::string joined;
    for (const Verb& verb : described().verbs)
      joined.append(&verb != description_->verbs.data(), '>') += get(verb);
    sink_.text(joined);
  }

  void chunk(const Verb& verb) {
    sink_.object([&] {
      place({.start = description_->members[verb.chunk_first].extent.start,
             .end = description_->members[verb.chunk_last].extent.end});
      sink_.key(keys_.label);
      optional(verb.label);
    });
  }

  void place(Extent extent) {
    sink_.key(keys_.text);
    sink_.slice(extent);
    sink_.key(keys_.start);
    offset(extent.start);
    sink_.key(keys_.end);
    offset(extent.end);
  }

  void token(Extent extent) {
    sink_.object([&] { place(extent); });
  }
  void tokens(Span<Extent> extents) {
    sink_.list(extents, [&](Extent extent) { token(extent); });
  }
  void texts(const std::vector<View>& items) {
    sink_.list(items, [&](View text) { sink_.text(text); });
  }
  void offset(int number) { sink_.number(origin_ + number); }
  void optional(View text) { text.empty() ? sink_.value(NONE) : sink_.text(text); }

  const Record& record_;
  const Groups& groups_;
  const Keys& keys_;
  Describer describer_;
  int64_t origin_;
  Sink& sink_;
  const Group* group_ = nullptr;
  const Description* description_ = nullptr;
};

} // namespace vaux
