// The stored forms, as `vaux/lexicon/table.py` lays them out: a hash table of rows
// `\nform\trecipe`. A recipe says, for each reading, how many letters to cut, what to add for the
// lemma, and the tag. See `vaux/lexicon/forms.py`.
#pragma once

#include "tags.hpp"

namespace vaux {

class Forms {
public:
  struct Edit {
    int cut;
    std::string ending;
    int tag;
  };

  std::vector<Tag> tags;

  void read(Reader& reader) {
    tags = reader.list([&] { return reader.record<Tag>(); });
    recipes_ = reader.list([&] {
      return reader.list([&] {
        return Edit{.cut = reader.index(1 << 30),
                    .ending = reader.text(),
                    .tag = reader.index(tags.size())};
      });
    });
    layers_ = reader.list([&] { return checked(reader.block()); });
    unaccented_ = decoded(reader.text());
    for (uint32_t byte = 0; byte < 256; byte++) {
      uint32_t sum = byte;
      for (int bit = 0; bit < 8; bit++) sum = sum >> 1 ^ (sum & 1 ? 0xEDB88320 : 0);
      crc_[byte] = sum;
    }
  }

  Span<Edit> recipe(View form) const {
    for (View layer : layers_) {
      View value;
      each_row(layer, form, [&](View key, View stored) { value = key == form ? stored : value; });
      if (value.empty()) continue;
      size_t number = 0;
      for (char digit : value.substr(0, 9))
        number = 10 * number + static_cast<uint8_t>(digit - '0');
      if (starts_with(form, View(" "))) return {}; // that row has a lemma's forms
      require(number < recipes_.size(), "a form's recipe");
      return recipes_[number];
    }
    return {};
  }

  // The forms that are this one once their accents are taken off.
  Names spellings(View plain) const {
    Names found;
    for (View layer : layers_)
      each_row(layer, plain, [&](View key, View) {
        if (is_spelling(key, plain)) found.emplace_back(key);
      });
    return found;
  }

private:
  static constexpr char32_t FIRST_ACCENTED = 0xC0;

  static View checked(View block) {
    require(block.size() >= 8, "the forms");
    size_t buckets = little_endian(block.data()), last = 0;
    require(buckets > 0 && buckets <= block.size() / 4 - 2, "the forms");
    for (size_t bucket = 0; bucket <= buckets; bucket++) {
      size_t start = little_endian(block.data() + 4 + 4 * bucket);
      require(last <= start && start <= block.size(), "the forms");
      last = start;
    }
    return block;
  }

  char32_t unaccented(char32_t code) const {
    return code - FIRST_ACCENTED < unaccented_.size() ? unaccented_[code - FIRST_ACCENTED] : code;
  }

  bool is_spelling(View key, View plain) const {
    while (!key.empty() && !plain.empty())
      if (unaccented(take_code(key)) != take_code(plain)) return false;
    return key.empty() && plain.empty();
  }

  // The CRC-32 of the key without its accents.
  uint32_t hash(View key) const {
    struct {
      const uint32_t* table;
      uint32_t sum = ~0u;
      void operator+=(char byte) { sum = table[(sum ^ byte) & 255] ^ sum >> 8; }
    } crc{.table = crc_.data()};
    while (!key.empty()) append(crc, unaccented(take_code(key)));
    return ~crc.sum;
  }

  // The rows of the key's bucket.
  template <class Visit> void each_row(View layer, View key, Visit visit) const {
    const char* bounds = layer.data() + 4 + size_t{4} * (hash(key) % little_endian(layer.data()));
    View rows =
        layer.substr(little_endian(bounds), little_endian(bounds + 4) - little_endian(bounds));
    while (!rows.empty()) {
      View row = rows.substr(1, rows.find('\n', 1) - 1);
      rows.remove_prefix(row.size() + 1);
      if (size_t tab = row.find('\t'); tab != View::npos)
        visit(row.substr(0, tab), row.substr(tab + 1));
    }
  }

  std::vector<std::vector<Edit>> recipes_;
  std::vector<View> layers_; // the user's words first
  std::u32string unaccented_;
  std::array<uint32_t, 256> crc_{};
};

} // namespace vaux
