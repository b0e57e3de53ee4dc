// A choice of columns, looked up once: which of a group's parts or features each name stands for.
#pragma once

#include "record.hpp"

namespace vaux {

using KeyId = Index<struct KeyKind>; // a place in `Keys::names`, where the group's come first

struct JsonKey {
  KeyId id;
  std::string json; // with the comma before it, unless it is its object's first
};

// What is worked out from a group's words.
// clang-format off
enum class GroupPart { FEATURES, TEXT, START, END, SENTENCE_START, SENTENCE_END, LEMMA, PREDICATE,
                       CONJUGATION, TAG, CHAIN, PREDICATES, NEGATION, VALENCY, ASPECT_CLASS, VERBS,
                       CHUNKS, TOKENS, INSERTS, GRAPHS };
enum class VerbPart { FEATURES, TOKEN, LEMMA, AUXILIARIES, ASPECT_CLASS, VALENCY, PREDICATE,
                      NEGATION };
// clang-format on

template <class Kind> struct Column {
  Kind part;
  JsonKey key;
  std::vector<std::pair<JsonKey, FeatureId>> features; // neighbours are written together
};

struct Keys {
  VectorBy<KeyId, std::string> names;
  std::vector<Column<GroupPart>> of_group;
  std::vector<Column<VerbPart>> of_verb;
  JsonKey text, start, end, label; // of a token or a chunk

  // Tells whether the core knows them all.
  bool choose(const Record& record, const Names& for_group, const Names& for_verb) {
    const bool is_known = add(for_group, GROUP_PARTS, record.of_group, of_group) &&
                          add(for_verb, VERB_PARTS, record.of_verb, of_verb);
    text = key("text", true);
    start = key("start", false);
    end = key("end", false);
    label = key("label", false);
    return is_known;
  }

private:
  static constexpr std::pair<View, GroupPart> GROUP_PARTS[] = {
      {"text", GroupPart::TEXT},
      {"start", GroupPart::START},
      {"end", GroupPart::END},
      {"sentence_start", GroupPart::SENTENCE_START},
      {"sentence_end", GroupPart::SENTENCE_END},
      {"lemma", GroupPart::LEMMA},
      {"predicate", GroupPart::PREDICATE},
      {"conjugation", GroupPart::CONJUGATION},
      {"tag", GroupPart::TAG},
      {"chain", GroupPart::CHAIN},
      {"predicates", GroupPart::PREDICATES},
      {"negation", GroupPart::NEGATION},
      {"valency", GroupPart::VALENCY},
      {"aspect_class", GroupPart::ASPECT_CLASS},
      {"verbs", GroupPart::VERBS},
      {"chunks", GroupPart::CHUNKS},
      {"tokens", GroupPart::TOKENS},
      {"inserts", GroupPart::INSERTS},
      {"graphs", GroupPart::GRAPHS}};
  static constexpr std::pair<View, VerbPart> VERB_PARTS[] = {
      {"token", VerbPart::TOKEN},
      {"lemma", VerbPart::LEMMA},
      {"auxiliaries", VerbPart::AUXILIARIES},
      {"aspect_class", VerbPart::ASPECT_CLASS},
      {"valency", VerbPart::VALENCY},
      {"predicate", VerbPart::PREDICATE},
      {"negation", VerbPart::NEGATION}};

  // A declared name has no character that JSON would escape.
  JsonKey key(const std::string& name, bool is_first) {
    names.push_back(name);
    return {.id = KeyId(size_of(names) - 1), .json = (is_first ? "\"" : ", \"") + name + "\": "};
  }

  template <class Kind, size_t COUNT>
  bool add(const Names& chosen, const std::pair<View, Kind> (&parts)[COUNT],
           const std::vector<Feature>& features, std::vector<Column<Kind>>& columns) {
    for (const std::string& name : chosen) {
      const JsonKey made = key(name, columns.empty());
      auto is_named = [&](const auto& part) { return part.first == name; };
      if (auto part = std::find_if(parts, parts + COUNT, is_named); part != parts + COUNT) {
        columns.push_back({.part = part->second, .key = made, .features = {}});
        continue;
      }
      const auto feature = Record::find(features, name);
      if (!feature) return false;
      if (columns.empty() || columns.back().part != Kind::FEATURES)
        columns.push_back({.part = Kind::FEATURES, .key = made, .features = {}});
      columns.back().features.emplace_back(made, *feature);
    }
    return true;
  }
};

} // namespace vaux
