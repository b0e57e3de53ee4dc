// A sink for `Writer` that makes JSON, just as `vaux/record/json.py` would.
#pragma once

#include <charconv>

#include "groups.hpp"
#include "keys.hpp"

namespace vaux {

class JsonSink {
public:
  JsonSink(const Record& record, Codes source) : record_(record), source_(source) {}

  View written() const { return out_.view(); }
  void clear() { out_.clear(); }
  std::string source(Extent extent) const { return encoded(codes(extent)); }

  VAUX_INLINE void key(const JsonKey& name) { out_ += View(name.json); }

  template <class Write> void object(Write write) {
    out_ += '{';
    write();
    out_ += '}';
  }

  template <class Write> void verb(Write write) { object(write); }

  template <class Items, class Write> void list(const Items& items, Write write) {
    out_ += '[';
    for (const auto& element : items) {
      if (out_.view().back() != '[') out_ += ", ";
      write(element);
    }
    out_ += ']';
  }

  // Few groups differ in their features, so each run of them is written once and then copied.
  template <class Write> void shared(FeaturesId features, KeyId first, Write write) {
    once(runs_, pair_of(features, first), write);
  }

  void graph(UnitId unit, View name) {
    once(names_, unit.number, [&] { text(name); });
  }

  void value(ValueId id) {
    if (id == NONE) return out_ += "null";
    if (id == NO) return out_ += "false";
    if (id == YES) return out_ += "true";
    text(record_.values[id]);
  }

  void number(int64_t value) {
    char digits[24];
    out_ += View(digits, std::to_chars(digits, digits + sizeof digits, value).ptr - digits);
  }

  void slice(Extent extent) {
    out_ += '"';
    for (char32_t code : codes(extent)) character(code);
    out_ += '"';
  }

  void text(View rest) {
    out_ += '"';
    bool is_all_plain = true;
    for (char byte : rest) is_all_plain &= is_plain(byte);
    if (is_all_plain) out_ += rest;
    while (!is_all_plain && !rest.empty()) character(take_code(rest));
    out_ += '"';
  }

private:
  template <class Write> void once(Memo<View>& memo, uint64_t key, Write write) {
    const size_t start = written().size();
    const View known = memo.get(key, [&] {
      write();
      return kept_.copy(written().substr(start));
    });
    if (written().size() == start) out_ += known;
  }

  Codes codes(Extent extent) const {
    return source_.substr(extent.start, extent.end - extent.start);
  }

  static bool is_plain(char32_t code) {
    return code >= ' ' && code < 127 && code != '"' && code != '\\';
  }

  void character(char32_t code) { is_plain(code) ? out_ += static_cast<char>(code) : rare(code); }

  VAUX_RARE void rare(char32_t code) {
    if (size_t at = Codes(U"\"\\\b\f\n\r\t").find(code); at != Codes::npos) {
      out_ += '\\';
      return out_ += "\"\\bfnrt"[at];
    }
    // Some readers take the last three for line ends.
    if (code >= ' ' && code != 0x85 && code != 0x2028 && code != 0x2029) return append(out_, code);
    out_ += "\\u";
    for (int shift = 12; shift >= 0; shift -= 4) out_ += "0123456789abcdef"[code >> shift & 15];
  }

  const Record& record_;
  Codes source_;
  Buffer out_;
  Arena kept_;
  Memo<View> runs_, names_;
};

} // namespace vaux
