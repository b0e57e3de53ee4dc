// Tags, the patterns that test them, and the features that their codes stand for.
#pragma once

#include <deque>

#include "characters.hpp"
#include "record.hpp"

namespace vaux {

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

  Tag with_codes(std::u32string others) const {
    return {.category = category, .traits = traits, .codes = std::move(others)};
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
  const Record* record = nullptr;
  Names verbs;
  ByText<Settings> codes;
  std::vector<std::pair<TagPattern, Settings>> exceptions;

  void read(Reader& reader, const Record& fields) {
    record = &fields;
    verbs = reader.texts();
    codes = reader.table<Settings>([&] { return fields.read_settings(reader); });
    reader.each([&] {
      auto pattern = reader.record<TagPattern>();
      exceptions.emplace_back(pattern, fields.read_settings(reader));
    });
  }
};

// The one object for a tag, with what is known of it.
struct KnownTag : Tag {
  int number = 0, category_number = 0;
  bool is_verb = false, is_negated = false;
  Settings features; // a later one overrules an earlier
};

class Tags {
public:
  explicit Tags(const Tagset& tagset) : tagset_(tagset) {}

  const KnownTag* operator[](const Tag& tag) {
    const KnownTag*& known = by_name_[tag.written()];
    if (known) return known;
    KnownTag& made = tags_.emplace_back();
    static_cast<Tag&>(made) = tag;
    made.number = size_of(tags_) - 1;
    made.category_number = categories_.numbered(tag.category).value;
    made.is_verb = contains(tagset_.verbs, tag.category);
    for (char32_t code : tag.codes) extend(made.features, tagset_.codes.get(encoded({&code, 1})));
    for (const auto& [pattern, features] : tagset_.exceptions)
      if (pattern.matches(tag)) extend(made.features, features);
    made.is_negated = said_of(made.features, tagset_.record->negated) == YES;
    return known = &made;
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
