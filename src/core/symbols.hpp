// The automaton's alphabet. See `vaux/engine/symbols.py`.
//
// Words that the grammar cannot tell apart share a signature, which has the tests that each reading
// would pass. A symbol is a signature with a level for each reading. Symbols that pass the same
// tests are one letter to the automaton.
#pragma once

#include "program.hpp"
#include "ranking.hpp"

namespace vaux {

struct Signature {
  int number;
  Span<const KnownTag*> tags;
  const uint64_t* tests; // a set for each reading
};

struct Symbol {
  const Signature* signature;
  Levels levels;
  uint8_t order[MOST_READINGS]; // the readings, from the best to the worst
  int letters[2];               // as a free token, and once it is taken; -1 until it is needed

  int level(int place) const { return levels >> 2 * place & 3; }
  Span<uint8_t> ranked() const { return {order, signature->tags.size()}; }
};

class Alphabet {
public:
  Alphabet(const Program& program, const Characters& characters)
      : program_(program), characters_(characters), width_(program.width) {}

  size_t bytes() const {
    return arena_.bytes() + signatures_.bytes() + symbols_.bytes() + letters_.bytes() +
           bytes_of(by_word_);
  }

  Symbol* symbol(const Word& word, Levels levels) {
    if (size_of(by_word_) <= word.number) by_word_.resize(word.number + 1);
    auto& [signature, last, symbol] = by_word_[word.number];
    if (!signature) signature = signature_of(word);
    if (!symbol || last != levels) symbol = symbol_of(signature, last = levels);
    return symbol;
  }

  // Like this one, but each reading passes a further test.
  Symbol* with_test(const Symbol& symbol, int test) {
    const Signature& old = *symbol.signature;
    const int key[] = {-1, old.number, test};
    auto fill = [&](int place, uint64_t* tests) {
      std::copy_n(old.tests + place * width_, width_, tests);
      set_bit(tests, test);
    };
    return symbol_of(signature(bytes_in(key, 3), old.tags, fill), symbol.levels);
  }

  int letter(Symbol& symbol, bool is_taken) {
    int& own = symbol.letters[is_taken];
    return own >= 0 ? own : own = letter_of(symbol, is_taken);
  }

  const uint64_t* passed(int letter) const { return letters_.items<uint64_t>(letter).begin(); }

  // Whether a reading would pass a test if it were ranked first.
  bool fits(const Symbol& symbol, int place, int test, bool is_taken = false) const {
    bool is_flipped = is_taken && has_bit(property(GROUP), test);
    return has_bit(symbol.signature->tests + place * width_, test) != is_flipped;
  }

  // Of the best reading that passes a test which the symbol passes.
  int level(const Symbol& symbol, int test, bool is_taken) const {
    for (int place : symbol.ranked())
      if (fits(symbol, place, test, is_taken)) return symbol.level(place);
    return 3;
  }

  // The reading that a test took: the best that passes, a verb's if that is preferred and possible.
  int reading(const Symbol& symbol, int test, bool prefers_verbs) const {
    int other = -1;
    for (int place : symbol.ranked()) {
      if (!fits(symbol, place, test) || !has_bit(seeing(symbol.level(place)), test)) continue;
      if (!prefers_verbs || symbol.signature->tags[place]->is_verb) return place;
      other = other < 0 ? place : other;
    }
    return std::max(other, 0);
  }

private:
  static constexpr int PLAUSIBLE = 2, SIGNATURE_BITS = 23;

  struct OfWord { // and the symbol that it last was
    const Signature* signature;
    Levels levels;
    Symbol* symbol;
  };

  const uint64_t* property(int name) const { return program_.set(program_.properties[name]); }
  const uint64_t* seeing(int level) const { return program_.set(program_.seeing[level]); }

  template <class Fill>
  const Signature* signature(View key, Span<const KnownTag*> tags, Fill fill) {
    const Signature*& known = signatures_[key];
    if (known) return known;
    if (count_ >> SIGNATURE_BITS) throw std::bad_alloc();
    uint64_t* tests = arena_.room<uint64_t>(tags.size() * width_);
    for (int place = 0; place < size_of(tags); place++) fill(place, tests + place * width_);
    return known = arena_.make(Signature{count_++, arena_.joined(tags, {}), tests});
  }

  const Signature* signature_of(const Word& word) {
    const uint64_t* negated = program_.set(program_.negated);
    std::string initial(word.form.substr(
        0, word.form.size() - tail_of(word.form, length_of(word.form) - 1).size()));
    int properties = 1 << NO_PROPERTY | (word.letter_case != LOWER) << CAPITALS_FIRST |
                     (word.letter_case == UPPER) << CAPITALS_ONLY;
    if (characters_[first_code(word.form)].is(ALPHA))
      properties |= 1 << WORD | !word.is_listed << UNKNOWN;
    else if (all_are(characters_, word.form, DIGIT))
      properties |= 1 << DIGITS;
    key_ = {word.number ? properties : 0, program_.forms.get(word.form),
            program_.forms.get(initial + '*')};
    tags_.clear();
    int last = -1, of_lemma[2] = {};
    for (const auto& [lemma, number, tag] : word.readings) {
      if (std::exchange(last, number) != number)
        of_lemma[0] = program_.lemmas.get(lemma), of_lemma[1] = program_.excluded.get(lemma);
      key_.insert(key_.end(), {tag->number, of_lemma[0], of_lemma[1]});
      tags_.push_back(tag);
    }
    return signature(bytes_in(key_), tags_, [&](int place, uint64_t* tests) {
      const uint64_t *any_form = program_.set(program_.forms.get("")),
                     *any_lemma = program_.set(program_.lemmas.get(""));
      const uint64_t *named = program_.set(key_[4 + 3 * place]),
                     *barred = program_.set(key_[5 + 3 * place]);
      const uint64_t* by_tag = tests_of(*tags_[place]);
      for (int at = 0; at < width_; at++) {
        uint64_t by_form = any_form[at] | program_.set(key_[1])[at] | program_.set(key_[2])[at],
                 by_property = 0;
        each_bit(properties, 0, [&](int name) { by_property |= property(name)[at]; });
        tests[at] =
            (by_form & by_property & (any_lemma[at] | named[at]) & ~barred[at] & by_tag[at]) ^
            negated[at];
        if (!word.number) tests[at] = property(BOUNDARY)[at] & ~negated[at];
      }
    });
  }

  const uint64_t* tests_of(const KnownTag& tag) {
    return by_tag_.get(tag.number, [&] {
      Bits tests(width_);
      for (const auto& [pattern, set] : program_.patterns)
        for (int at = 0, end = pattern.matches(tag) ? width_ : 0; at < end; at++)
          tests[at] |= program_.set(set)[at];
      return arena_.copy(tests).begin();
    });
  }

  // The other forms of a verb that is ranked first stay plausible.
  Symbol* symbol_of(const Signature* signature, Levels levels) {
    return symbols_.get(levels << SIGNATURE_BITS | signature->number, [&] {
      Symbol own{signature, levels, {}, {-1, -1}};
      const auto tags = signature->tags;
      int best = 0, count = 0;
      while (own.level(best)) best++;
      for (int place = 0; place < size_of(tags); place++) {
        bool is_alike = tags[place]->category == tags[best]->category &&
                        tags[place]->traits == tags[best]->traits;
        if (tags[place]->is_verb && own.level(place) > PLAUSIBLE && is_alike)
          own.levels ^= Levels{1} << 2 * place;
      }
      for (int level = 0; level < 4; level++)
        for (int place = 0; place < size_of(tags); place++)
          if (own.level(place) == level) own.order[count++] = static_cast<uint8_t>(place);
      return arena_.make(own);
    });
  }

  int letter_of(const Symbol& symbol, bool is_taken) {
    passed_.assign(width_, 0);
    for (int place : symbol.ranked()) {
      const uint64_t *tests = symbol.signature->tests + place * width_,
                     *seen = seeing(symbol.level(place));
      const uint64_t* flipped = is_taken ? property(GROUP) : program_.set(0);
      for (int at = 0; at < width_; at++) passed_[at] |= (tests[at] ^ flipped[at]) & seen[at];
    }
    for (const auto& [dependent, others, is_negated] : program_.provisos) {
      uint64_t met = 0;
      for (int at = 0; at < width_; at++) met |= passed_[at] & program_.set(others)[at];
      for (int at = 0; (met != 0) == is_negated && at < width_; at++)
        passed_[at] &= ~program_.set(dependent)[at];
    }
    passed_[0] = (passed_[0] & ~uint64_t{3}) | 1 << ENDS | is_taken << IS_TAKEN;
    return letters_.add(bytes_in(passed_)).first;
  }

  const Program& program_;
  const Characters& characters_;
  const int width_;
  int count_ = 0;
  Arena arena_;
  ByText<const Signature*> signatures_;
  Memo<const uint64_t*> by_tag_;
  Memo<Symbol*> symbols_;
  Numbering letters_;
  std::vector<OfWord> by_word_;
  std::vector<int> key_;
  std::vector<const KnownTag*> tags_;
  Bits passed_;
};

} // namespace vaux
