// The core has no Unicode tables. It asks Python about a page of 256 characters when it first meets
// one of them, so that both engines agree on what a letter is.
#pragma once

#include <array>
#include <atomic>
#include <functional>

#include "containers.hpp"

namespace vaux {

enum Trait : uint8_t {
  ALPHA = 1,
  DIGIT = 2,
  DECIMAL = 4,
  ALNUM = 8,
  SPACE = 16,
  BIG = 32,
  SMALL = 64,
  IN_WORD = 128
};

struct Character {
  uint8_t traits;
  uint8_t size; // of `folded`; 0 unless the character is plain, and normalizes by itself
  char bytes[6];

  bool is(int trait) const { return traits & trait; }
  View folded() const { return {bytes, std::min<size_t>(size, sizeof bytes)}; }
};

class Characters {
public:
  using Page = std::array<Character, 256>;

  explicit Characters(std::function<Page(int)> ask) : ask_(std::move(ask)) {
    for (auto& page : pages_) page = nullptr;
  }

  ~Characters() {
    for (auto& page : pages_) delete page.load();
  }

  // Any thread may call this.
  VAUX_INLINE const Character& operator[](char32_t code) const {
    size_t number = std::min<size_t>(code / 256, PAGES - 1);
    Page* page = pages_[number].load(std::memory_order_acquire);
    return (*(page ? page : load(number)))[code % 256];
  }

  bool is_word(char32_t code) const { return (*this)[code].is(IN_WORD); }

private:
  static constexpr size_t PAGES = 0x1100;

  VAUX_RARE Page* load(size_t number) const {
    auto page = std::make_unique<Page>(ask_(static_cast<int>(number)));
    Page* known = nullptr;
    return pages_[number].compare_exchange_strong(known, page.get()) ? page.release() : known;
  }

  std::function<Page(int)> ask_;
  mutable std::array<std::atomic<Page*>, PAGES> pages_;
};

template <class Text> VAUX_INLINE void append(Text& text, char32_t code) {
  if (code < 0x80) return void(text += static_cast<char>(code));
  int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text += static_cast<char>("\x00\xC0\xE0\xF0"[more] | static_cast<char>(code >> 6 * more));
  while (more--) text += static_cast<char>(0x80 | (code >> 6 * more & 63));
}

inline std::string encoded(Codes codes) {
  std::string text;
  for (char32_t code : codes) append(text, code);
  return text;
}

inline bool is_first_byte(char byte) { return (byte & 0xC0) != 0x80; }

// Takes the first character off a text that is not empty.
VAUX_INLINE char32_t take_code(View& text) {
  auto first = static_cast<uint8_t>(text[0]);
  if (first < 0x80) {
    text.remove_prefix(1);
    return first;
  }
  size_t size =
      std::min<size_t>(1 + (first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0), text.size());
  char32_t code = size == 1 ? first : first & 0xFF >> (size + 1);
  for (size_t place = 1; place < size; place++) code = code << 6 | (text[place] & 63);
  text.remove_prefix(size);
  return code;
}

inline char32_t first_code(View text) { return text.empty() ? 0 : take_code(text); }

inline std::u32string decoded(View text) {
  std::u32string codes;
  while (!text.empty()) codes += take_code(text);
  return codes;
}

inline size_t length_of(View text) {
  return std::count_if(text.begin(), text.end(), is_first_byte);
}

inline bool is_ascii(View text) {
  return std::all_of(text.begin(), text.end(), [](char byte) { return !(byte & 0x80); });
}

// The last so many characters.
inline View tail_of(View text, size_t count) {
  size_t start = text.size();
  while (count && start) count -= is_first_byte(text[--start]);
  return text.substr(start);
}

inline View without_tail(View text, size_t count) {
  return text.substr(0, text.size() - tail_of(text, count).size());
}

inline bool all_are(const Characters& characters, View text, int trait) {
  bool holds = !text.empty();
  while (holds && !text.empty()) holds = characters[take_code(text)].is(trait);
  return holds;
}

} // namespace vaux
