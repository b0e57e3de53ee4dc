// A group as the JSON of its `to_dict()`, written without making an object for any of its parts.
#pragma once

#include <charconv>

#include "describing.hpp"

namespace vaux {

class JsonWriter {
public:
  // Offsets are written with `origin` added.
  JsonWriter(const Tagset& tagset, const Groups& groups, Describer& describer, Codes text,
             int64_t origin)
      : values_(tagset.values), groups_(groups), describer_(describer), text_(text),
        origin_(origin) {}

  // The object without its closing brace. It is valid until the next call.
  View write(const Group& group) {
    const Description& own = describer_.describe(group);
    out_.clear();
    place({groups_.start(group), groups_.end(group)});
    key("lemma"), string(groups_.head(group).reading->lemma);
    key("predicate"), string(own.verbs.back().predicate);
    key("conjugation"), optional(own.conjugation);
    features(group);
    key("tag"), optional(own.tag);
    key("basis"), value(group.basis);
    key("verbs"), list(own.verbs, [&](const auto& it) { verb(group, own, it); });
    key("chunks"), list(own.verbs, [&](const auto& it) {
      place({own.members[it.chunk.start].extent.start, own.members[it.chunk.end].extent.end});
      key("label"), optional(it.label), out_ += '}';
    });
    key("tokens"), list(own.members, [&](const Member& it) { token(it.extent); });
    key("inserts"), list(group.inserts.in(groups_.extents), [&](Extent it) { token(it); });
    key("graphs"), list(own.graphs, [&](View it) { string(it); });
    return out_.view();
  }

private:
  // Few groups differ in these.
  void features(const Group& group) {
    static constexpr View SHOWN[] = {"tense",       "mood",   "verb_form", "modal",   "perfect",
                                     "progressive", "voice",  "reflexive", "negated", "question",
                                     "polite",      "person", "number",    "gender"};
    std::string& known = features_[bytes_in(group.features.key())];
    if (!known.empty()) return out_ += known;
    const size_t start = out_.view().size();
    for (int feature = 0; feature < SERIES; feature++) {
      key(SHOWN[feature]);
      feature == MODAL ? optional(describer_.modal(group)) : value(group.features.values[feature]);
    }
    known = out_.view().substr(start);
  }

  void verb(const Group& group, const Description& own, const Description::Verb& verb) {
    const Link& link = *verb.link;
    auto member = [&](int at) { token(own.members[at].extent); };
    out_ += "{\"token\": ", member(link.verb);
    key("lemma"), string(own.lemma(verb));
    key("auxiliaries"), list(verb.auxiliaries, member);
    key("role"), value(link.role);
    key("voice"), value(link.voice);
    key("negated"), flag(link.is_negated);
    key("reflexive"), flag(link.is_reflexive);
    key("perfect"), flag(link.is_perfect);
    key("progressive"), flag(link.is_progressive);
    key("aspect_class"), optional(verb.aspect);
    key("valency"), frames(verb.valency);
    key("predicate"), string(verb.predicate);
    std::vector<Extent> negation;
    if (&verb == &own.verbs[0])
      for (Extent shared : group.shared_negation.in(groups_.extents)) negation.push_back(shared);
    for (int at : verb.negation) negation.push_back(own.members[at].extent);
    key("negation"), list(negation, [&](Extent it) { token(it); });
    out_ += '}';
  }

  template <class Name> VAUX_INLINE void key(const Name& name) {
    out_ += ", \"", out_ += name, out_ += "\": ";
  }
  void flag(bool is_so) { is_so ? out_ += "true" : out_ += "false"; }
  void value(int own) { own == NO || own == YES ? flag(own == YES) : optional(values_[own]); }
  void optional(View text) { text.empty() ? out_ += "null" : string(text); }
  void token(Extent extent) { place(extent), out_ += '}'; }

  template <class Items, class Write> void list(const Items& items, Write write) {
    out_ += '[';
    for (const auto& item : items) {
      if (out_.view().back() != '[') out_ += ", ";
      write(item);
    }
    out_ += ']';
  }

  void frames(View valency) {
    valency.empty() ? optional(valency) : list(split(valency), [&](View it) { string(it); });
  }

  void number(int64_t own) {
    char digits[24];
    out_ += View(digits, std::to_chars(digits, digits + sizeof digits, own).ptr - digits);
  }

  void place(Extent extent) {
    out_ += "{\"text\": \"";
    for (char32_t code : text_.substr(extent.start, extent.end - extent.start)) character(code);
    out_ += '"';
    key("start"), number(origin_ + extent.start);
    key("end"), number(origin_ + extent.end);
  }

  void string(View text) {
    out_ += '"';
    bool is_all_plain = true;
    for (char byte : text) is_all_plain &= is_plain(byte);
    if (is_all_plain) out_ += text;
    while (!is_all_plain && !text.empty()) character(take_code(text));
    out_ += '"';
  }

  static bool is_plain(char32_t code) {
    return code >= ' ' && code < 127 && code != '"' && code != '\\';
  }

  void character(char32_t code) { is_plain(code) ? out_ += static_cast<char>(code) : rare(code); }

  VAUX_RARE void rare(char32_t code) {
    if (size_t at = Codes(U"\"\\\b\f\n\r\t").find(code); at != Codes::npos)
      return out_ += '\\', out_ += "\"\\bfnrt"[at];
    // Some readers take the last three for line ends.
    if (code >= ' ' && code != 0x85 && code != 0x2028 && code != 0x2029) return append(out_, code);
    out_ += "\\u";
    for (int shift = 12; shift >= 0; shift -= 4) out_ += "0123456789abcdef"[code >> shift & 15];
  }

  const Names& values_;
  const Groups& groups_;
  Describer& describer_;
  Codes text_;
  int64_t origin_;
  Buffer out_;
  ByText<std::string> features_;
};

} // namespace vaux
