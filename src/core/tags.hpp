// Tags, the patterns that test them, and the features that their codes stand for.
#pragma once

#include <deque>

#include "characters.hpp"
#include "image.hpp"

namespace vaux {

// In the order of `vaux.groups.Features`, and then those that it lacks.
// clang-format off
enum Feature { TENSE, MOOD, VERB_FORM, MODAL, PERFECT, PROGRESSIVE, VOICE, REFLEXIVE, NEGATED,
               QUESTION, POLITE, PERSON, NUMBER, GENDER, SERIES, DOUBLED, BASIS, ROLE, FEATURES };
// A feature's value is a place in the image's list of values, which starts with these.
enum Value { UNSET = -1, NONE, NO, YES, ACTIVE, FINITE, MAIN, MODALITY, ADJECTIVAL, STRUCTURAL,
             HEURISTIC, OF_ONE_VERB, FIRST_PERSON, SECOND_PERSON, THIRD_PERSON, KNOWN_VALUES };
// clang-format on

struct Values : std::array<int16_t, FEATURES> {
  Values() { fill(UNSET); }

  void update(const Values& other) {
    for (int feature = 0; feature < FEATURES; feature++)
      (*this)[feature] = other[feature] == UNSET ? (*this)[feature] : other[feature];
  }

  // Like `update`, but what is set stays.
  void complete(Values other) { other.update(*this), *this = other; }

  // Those that belong to one verb of a chain, or else those of the whole group.
  Values part(bool of_verb) const {
    Values verb, group = *this;
    for (Feature own : {ROLE, VOICE, NEGATED, REFLEXIVE, PERFECT, PROGRESSIVE})
      std::swap(verb[own], group[own]);
    return of_verb ? verb : group;
  }

  int16_t get(Feature feature, int16_t otherwise) const {
    return (*this)[feature] == UNSET ? otherwise : (*this)[feature];
  }

  static Values read(Reader& reader, size_t values) {
    Values own;
    reader.each([&] {
      int feature = reader.index(FEATURES);
      own[feature] = static_cast<int16_t>(reader.index(values));
    });
    return own;
  }
};

using Names = std::vector<std::string>;

struct Tag {
  std::string category;
  Names traits; // sorted
  std::u32string codes;

  void read(Reader& reader) {
    category = reader.text();
    traits = reader.texts();
    codes = decoded(reader.text());
  }

  std::string written() const {
    std::string text = category;
    for (const auto& trait : traits) text += '+' + trait;
    return codes.empty() ? text : text + ':' + encoded(codes);
  }

  Tag with_traits(const Names& more) const {
    Tag tag = *this;
    for (const auto& trait : more)
      if (!contains(tag.traits, trait)) tag.traits.push_back(trait);
    std::sort(tag.traits.begin(), tag.traits.end());
    return tag;
  }
};

struct TagPattern {
  Names categories, required, forbidden;
  std::vector<std::u32string> codes;

  void read(Reader& reader) {
    categories = reader.texts();
    required = reader.texts();
    forbidden = reader.texts();
    codes = reader.list([&] { return decoded(reader.text()); });
  }

  bool matches(const Tag& tag) const {
    auto has = [&](const std::string& trait) { return contains(tag.traits, trait); };
    auto has_all = [&](Codes group) { return group.find_first_not_of(tag.codes) == Codes::npos; };
    return (categories.empty() || contains(categories, tag.category)) &&
           std::all_of(required.begin(), required.end(), has) &&
           std::none_of(forbidden.begin(), forbidden.end(), has) &&
           (codes.empty() || std::any_of(codes.begin(), codes.end(), has_all));
  }
};

struct Tagset {
  Names values, verbs;
  ByText<Values> codes;
  std::vector<std::pair<TagPattern, Values>> exceptions;

  void read(Reader& reader) {
    values = reader.texts();
    require(KNOWN_VALUES <= values.size() && values.size() <= INT16_MAX, "the values");
    verbs = reader.texts();
    codes = reader.table<Values>([&] { return Values::read(reader, values.size()); });
    reader.each([&] {
      auto pattern = reader.record<TagPattern>();
      exceptions.emplace_back(pattern, Values::read(reader, values.size()));
    });
  }
};

// The one object for a tag, with what is known of it.
struct KnownTag : Tag {
  int number = 0, category_number = 0;
  bool is_verb = false;
  Values features;
};

class Tags {
public:
  explicit Tags(const Tagset& tagset) : tagset_(tagset) {}

  const KnownTag* operator[](const Tag& tag) {
    const KnownTag*& known = by_name_[tag.written()];
    if (known) return known;
    KnownTag& own = tags_.emplace_back();
    static_cast<Tag&>(own) = tag;
    own.number = size_of(tags_) - 1;
    own.category_number = categories_.numbered(tag.category).value;
    own.is_verb = contains(tagset_.verbs, tag.category);
    for (char32_t code : tag.codes) own.features.update(tagset_.codes.get(encoded({&code, 1})));
    for (const auto& [pattern, features] : tagset_.exceptions)
      if (pattern.matches(tag)) own.features.update(features);
    return known = &own;
  }

  // Of a tag that stands in the image, and so is known by its address.
  const KnownTag* of_rule(const Tag& tag) {
    return by_address_.get(reinterpret_cast<uintptr_t>(&tag), [&] { return (*this)[tag]; });
  }

private:
  Memo<const KnownTag*> by_address_;
  const Tagset& tagset_;
  std::deque<KnownTag> tags_;
  ByText<const KnownTag*> by_name_;
  Numbering categories_;
};

} // namespace vaux
