// The regular expressions of a lexicon. Python has parsed each into the instructions of a machine
// that backtracks in the same order as its own, so both find the same match and the same groups.
#pragma once

#include <bitset>

#include "characters.hpp"
#include "image.hpp"

namespace vaux {

class Expression {
public:
  using Edges = std::array<int, 20>; // the start and end of the match and of nine groups, or -1
  struct Choice {                    // a way still to try, or else a group's edge to put back
    int instruction, position, group;
  };
  struct Groups : Edges {
    std::vector<Choice> choices; // room that one match leaves for the next
  };
  enum Extent { ANY, WHOLE, NOT_EMPTY };
  // A set of characters, roughly: those outside ASCII share the bits of the control characters.
  using Signs = std::bitset<128>;

  void read(Reader& reader, const Characters& characters) {
    characters_ = &characters;
    needed_ = Sketch(decoded(reader.text()), characters).signs;
    reader.each([&] {
      reader.record([&] {
        auto kind = static_cast<Kind>(reader.index(KINDS));
        code_.push_back({.kind = kind,
                         .values = reader.list([&] { return reader.between(0, 0x110000); }),
                         .firsts = Signs().set()});
      });
    });
    for (const auto& [kind, values, firsts, takes_letters, may_end] : code_) {
      bool is_jump = kind == SPLIT || kind == JUMP || kind == LOOK;
      require(size_of(values) >= (kind == LOOK || kind == ONE_OF ? 3
                                  : kind == SPLIT                ? 2
                                                                 : 1),
              "an instruction");
      require(!is_jump || values[0] < size_of(code_), "a jump");
      require(kind != SPLIT || values[1] < size_of(code_), "a jump");
      require(kind != SAVE || values[0] < size_of(Edges()), "a group");
      require(kind != AGAIN || 2 * values[0] < size_of(Edges()), "a group");
    }
    require(!code_.empty() && code_.back().kind == DONE, "an expression");
    study();
  }

  struct Sketch { // of a text
    Signs signs;
    size_t last = AT_END;
    bool is_all_letters = true;

    Sketch(Codes text, const Characters& characters) {
      for (char32_t code : text) {
        last = sign_of(code);
        signs[last] = true;
        is_all_letters &= characters[code].is(ALPHA);
      }
    }
  };

  // It tells at once that most expressions fail.
  bool may_match(const Sketch& text, Extent extent = ANY) const {
    const bool is_at_end = extent == WHOLE || (ends_line_ && !text.signs[sign_of('\n')]);
    return (!is_at_end || lasts_[text.last]) && (needed_ & ~text.signs).none() &&
           (code_[0].takes_letters || !text.is_all_letters);
  }

  bool match(Codes text, int start, Groups& groups, Extent extent = ANY) const {
    groups.fill(-1);
    groups[0] = start;
    groups.choices.clear();
    groups[1] = run(text, 0, start, groups, groups.choices, extent, 0);
    return groups[1] >= 0;
  }

  bool search(Codes text, int start, Groups& groups, Extent first = ANY) const {
    for (int at = start; at <= size_of(text); at++)
      if (code_[0].firsts[sign_at(text, at)] && match(text, at, groups, at == start ? first : ANY))
        return true;
    return false;
  }

  // Replaces every match, and tells whether there was any.
  bool substitute(Codes text, View replacement, std::string& result) const {
    Groups groups;
    int done = 0;
    bool has_matched = false;
    result.clear();
    for (Extent extent = ANY; search(text, done, groups, extent); has_matched = true) {
      result += encoded(text.substr(done, groups[0] - done)) + expanded(replacement, text, groups);
      done = groups[1];
      extent = groups[0] == groups[1] ? NOT_EMPTY : ANY;
    }
    result += encoded(text.substr(done));
    return has_matched;
  }

  // With each of \1 to \9 replaced by its group.
  static std::string expanded(View replacement, Codes text, const Groups& groups) {
    std::string result;
    for (size_t at = 0; at < replacement.size(); at++) {
      char next = at + 1 < replacement.size() ? replacement[at + 1] : ' ';
      if (replacement[at] != '\\' || next < '1' || next > '9') {
        result += replacement[at];
        continue;
      }
      int start = groups[2 * (next - '0')], end = groups[2 * (next - '0') + 1];
      if (0 <= start && start <= end) result += encoded(text.substr(start, end - start));
      at++;
    }
    return result;
  }

private:
  enum Kind { ONE_OF, SPLIT, JUMP, SAVE, EDGE, LOOK, AGAIN, DONE, KINDS };
  enum Edge { LINE_START, LINE_END, TEXT_START, TEXT_END, WORD_EDGE, NO_WORD_EDGE };

  struct Instruction {
    Kind kind;
    // ONE_OF: whether it is negated, traits to have, traits to lack, then the ends of ranges.
    // LOOK: where to go on, whether it is negated, and how far behind it starts.
    std::vector<int> values;
    Signs firsts;               // no match goes on from here with another character
    bool takes_letters = false; // one may go on from here over nothing but letters
    bool may_end = false;       // one may end from here without reading
  };

  bool fits(const std::vector<int>& set, char32_t code) const {
    bool is_in = false;
    if (set[1] | set[2])
      is_in = ((*characters_)[code].traits & set[1]) | (~(*characters_)[code].traits & set[2]);
    for (size_t at = 3; at + 1 < set.size() && !is_in; at += 2)
      is_in = set[at] <= static_cast<int>(code) && static_cast<int>(code) <= set[at + 1];
    return is_in != (set[0] != 0);
  }

  static constexpr size_t AT_END = 0;

  static bool is_exact(char32_t code) { return ' ' <= code && code < 128; }
  static size_t sign_of(char32_t code) { return is_exact(code) ? code : 1 + code % 31; }
  static size_t sign_at(Codes text, int at) {
    return at < size_of(text) ? sign_of(text[at]) : AT_END;
  }

  Signs firsts_of(int place) const {
    const auto& [kind, values, firsts, takes_letters, may_end] = code_[place];
    if (kind == SPLIT) return code_[values[0]].firsts | code_[values[1]].firsts;
    if (kind == JUMP || kind == LOOK) return code_[values[0]].firsts;
    if (kind == EDGE && values[0] == LINE_END) return Signs().set(AT_END).set(sign_of('\n'));
    if (kind == EDGE || kind == SAVE) return code_[place + 1].firsts;
    if (kind != ONE_OF || !firsts[AT_END]) return firsts; // it is full until it is worked out
    Signs signs;
    for (char32_t code = 1; code < 128; code++)
      signs[code] = is_exact(code) ? fits(values, code) : (values[0] | values[1] | values[2]) != 0;
    for (size_t at = 3; at + 1 < values.size(); at += 2) // 160 codes cover all the shared bits
      for (int code = values[at]; code <= std::min(values[at + 1], values[at] + 160); code++)
        if (!is_exact(code)) signs[sign_of(code)] = true;
    return signs;
  }

  bool may_be_letter(const std::vector<int>& set) const {
    bool may_be = set[0] || set[1] & IN_WORD || set[2];
    for (size_t at = 3; at + 1 < set.size(); at += 2)
      for (int code = set[at]; !may_be && code <= set[at + 1]; code++)
        may_be = code >= 128 || (*characters_)[code].is(ALPHA);
    return may_be;
  }

  // Backward, and again until `may_end` has gone round the loops. The rest is safe in any round.
  void study() {
    const int last = size_of(code_) - 1;
    ends_line_ = last > 0 && code_[last - 1].kind == EDGE && code_[last - 1].values[0] == LINE_END;
    for (bool has_changed = true; std::exchange(has_changed, false);)
      for (int place = last; place >= 0; place--) {
        auto& [kind, values, firsts, takes_letters, may_end] = code_[place];
        if (kind == DONE) {
          takes_letters = may_end = true;
          continue;
        }
        const bool is_jump = kind == SPLIT || kind == JUMP || kind == LOOK;
        const int next = is_jump ? values[0] : place + 1, other = kind == SPLIT ? values[1] : next;
        firsts = firsts_of(place);
        takes_letters = (code_[next].takes_letters || code_[other].takes_letters) &&
                        (kind != ONE_OF || may_be_letter(values));
        const bool is_last = code_[next].may_end || code_[other].may_end;
        if (is_last && (kind == ONE_OF || kind == AGAIN)) lasts_ |= firsts;
        if (is_last && kind != ONE_OF && !may_end) has_changed = may_end = true;
        ends_line_ &= !is_jump || std::max(next, other) < last;
      }
    if (code_[0].may_end) lasts_.set();
  }

  bool is_at(int edge, Codes text, int at) const {
    bool is_first = at == 0, is_last = at == size_of(text);
    if (edge == LINE_START) return is_first || text[at - 1] == '\n';
    if (edge == LINE_END) return is_last || text[at] == '\n';
    if (edge == TEXT_START || edge == TEXT_END) return edge == TEXT_START ? is_first : is_last;
    bool before = !is_first && characters_->is_word(text[at - 1]);
    bool after = !is_last && characters_->is_word(text[at]);
    return !text.empty() && (before != after) == (edge == WORD_EDGE);
  }

  // Where the match ends, or -1.
  int run(Codes text, int next, int at, Edges& groups, std::vector<Choice>& choices, Extent extent,
          int depth) const {
    require(depth < 50, "an expression");
    const size_t floor = choices.size();
    const int start = at;
    // Each round of a loop reads a character, so only a damaged program runs long without one.
    for (size_t idle = 0;; idle++) {
      require(idle <= code_.size(), "an expression");
      const auto& [kind, values, firsts, takes_letters, may_end] = code_[next++];
      bool holds = true;
      if (kind == ONE_OF) {
        holds =
            at < size_of(text) && (is_exact(text[at]) ? firsts[text[at]] : fits(values, text[at]));
        at++;
        idle = 0;
      } else if (kind == SPLIT || kind == JUMP) {
        const size_t sign = sign_at(text, at);
        next = values[0];
        if (kind == SPLIT && code_[values[1]].firsts[sign]) {
          if (code_[next].firsts[sign])
            choices.push_back({.instruction = values[1], .position = at, .group = -1});
          else
            next = values[1];
        }
      } else if (kind == SAVE) {
        choices.push_back({.instruction = 0,
                           .position = std::exchange(groups[values[0]], at),
                           .group = values[0]});
      } else if (kind == EDGE) {
        holds = is_at(values[0], text, at);
      } else if (kind == LOOK) {
        int from = at - values[2];
        Edges seen = groups;
        holds = (from >= 0 && run(text, next, from, seen, choices, ANY, depth + 1) >= 0) !=
                (values[1] != 0);
        for (int edge = 0; holds && edge < size_of(seen); edge++)
          if (seen[edge] != groups[edge])
            choices.push_back({.instruction = 0,
                               .position = std::exchange(groups[edge], seen[edge]),
                               .group = edge});
        next = values[0];
      } else if (kind == AGAIN) {
        int first = groups[2 * values[0]], size = groups[2 * values[0] + 1] - first;
        holds = first >= 0 && size >= 0 && starts_with(text.substr(at), text.substr(first, size));
        if (holds && size) {
          at += size;
          idle = 0;
        }
      } else if (extent == WHOLE ? at == size_of(text) : extent == ANY || at > start) {
        choices.resize(floor);
        return at;
      } else {
        holds = false;
      }
      for (; !holds; choices.pop_back(), idle = 0) {
        if (choices.size() == floor) return -1;
        const Choice& choice = choices.back();
        holds = choice.group < 0;
        (holds ? at : groups[choice.group]) = choice.position;
        next = choice.instruction;
      }
    }
  }

  const Characters* characters_ = nullptr;
  Signs needed_; // every match has each of these
  Signs lasts_;  // and ends in one of these
  bool ends_line_ = false;
  std::vector<Instruction> code_;
};

} // namespace vaux
