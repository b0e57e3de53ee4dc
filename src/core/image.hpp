// Reading an image, which the package `vaux.image` writes: nested lists in JSON, and blocks of
// bytes.
//
// An image is made from cached files, so nothing in it is trusted. Every number that will be used
// as an index is read by `index`, which knows its bound.
#pragma once

#include <stdexcept>

#include "sets.hpp"
#include "tables.hpp"

namespace vaux {

struct Failure : std::runtime_error { // becomes a VauxError
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* what) {
  if (!holds)
    throw Failure(std::string("a compiled file is damaged (") + what + "); clear vaux's cache");
}

class Reader {
public:
  Reader(View json, std::vector<View> blocks) : rest_(json), blocks_(std::move(blocks)) {}

  // The items of a list, or the keys and values of an object, until it ends.
  template <class Read> void each(Read read) {
    open();
    while (peek() != ']' && peek() != '}') read();
    rest_.remove_prefix(1);
  }

  template <class Read> auto list(Read read) {
    std::vector<decltype(read())> items;
    each([&] { items.push_back(read()); });
    return items;
  }

  // A list whose items differ in kind.
  template <class Read> void record(Read read) {
    open();
    read();
    require(take() == ']', "a record is too long");
  }

  template <class T> T record() {
    T value;
    record([&] { value.read(*this); });
    return value;
  }

  int64_t integer() {
    bool is_negative = peek() == '-';
    rest_.remove_prefix(is_negative);
    int64_t value = 0;
    int digits = 0;
    for (; !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9' && digits < 18; digits++)
      value = 10 * value + (next() - '0');
    require(digits > 0, "no number");
    return is_negative ? -value : value;
  }

  int between(int least, int most) {
    int64_t value = integer();
    require(least <= value && value <= most, "a number is out of range");
    return static_cast<int>(value);
  }

  int index(size_t bound) { return between(0, static_cast<int>(bound) - 1); }

  bool flag() {
    View word = peek() == 't' ? "true" : "false";
    require(starts_with(rest_, word), "no truth value");
    rest_.remove_prefix(word.size());
    return word == "true";
  }

  // Only control characters, quotes and backslashes are escaped.
  std::string text() {
    require(take() == '"', "no text");
    size_t plain = 0;
    while (plain < rest_.size() && rest_[plain] != '"' && rest_[plain] != '\\') plain++;
    std::string text(rest_.substr(0, plain));
    rest_.remove_prefix(plain);
    for (char sign = next(); sign != '"'; sign = next()) text += sign == '\\' ? escaped() : sign;
    return text;
  }

  std::vector<std::string> texts() {
    return list([&] { return text(); });
  }

  template <class T, class Read> ByText<T> table(Read read) {
    ByText<T> table;
    each([&] {
      std::string key = text();
      table[key] = read();
    });
    return table;
  }

  // From hexadecimal. It has at most so many words.
  std::vector<Mask> set(int words) {
    require(take() == '"', "no set");
    View digits = rest_.substr(0, rest_.find('"'));
    require(digits.size() <= size_t{16} * words && digits.size() < rest_.size(), "a set");
    rest_.remove_prefix(digits.size() + 1);
    std::vector<Mask> masks;
    for (int at = 0; !digits.empty(); at++) {
      const View last = digits.substr(digits.size() - std::min<size_t>(digits.size(), 16));
      digits.remove_suffix(last.size());
      if (last == "0000000000000000") continue;
      uint64_t bits = 0;
      for (char sign : last) bits = bits << 4 | digit(sign);
      if (bits) masks.push_back({.bits = bits, .at = at});
    }
    return masks;
  }

  View block() { return blocks_[index(blocks_.size())]; }

private:
  static uint8_t digit(char sign) {
    size_t value = View("0123456789abcdef").find(sign);
    require(value != View::npos, "no digit");
    return static_cast<uint8_t>(value);
  }

  char escaped() {
    char sign = next();
    if (size_t place = View("bfnrt").find(sign); place != View::npos) return "\b\f\n\r\t"[place];
    if (sign != 'u') return sign;
    int code = 0;
    for (int place = 0; place < 4; place++) code = 16 * code + digit(next());
    return static_cast<char>(code & 127);
  }

  void open() {
    char sign = take();
    require(sign == '[' || sign == '{', "no list");
  }

  char peek() {
    while (!rest_.empty() && (rest_[0] == ',' || rest_[0] == ':')) rest_.remove_prefix(1);
    require(!rest_.empty(), "it is cut short");
    return rest_[0];
  }

  char take() {
    peek();
    return next();
  }

  char next() {
    require(!rest_.empty(), "it is cut short");
    char sign = rest_[0];
    rest_.remove_prefix(1);
    return sign;
  }

  View rest_;
  std::vector<View> blocks_;
};

inline uint32_t little_endian(const char* bytes) {
  uint32_t value = 0;
  for (int place = 3; place >= 0; place--) value = value << 8 | static_cast<uint8_t>(bytes[place]);
  return value;
}

// Counts the depth of a recursion that only a grammar bounds.
class Descent {
public:
  Descent(int& depth, int most) : depth_(depth) {
    if (depth >= most) throw Failure("the grammar's calls or contexts are nested too deeply");
    depth++;
  }
  Descent(const Descent&) = delete;
  ~Descent() { depth_--; }

private:
  int& depth_;
};

} // namespace vaux
