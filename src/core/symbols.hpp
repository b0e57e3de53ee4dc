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
  int count; // of the readings, which lie behind it

  struct Reading {
    const KnownTag* tag;
    const uint64_t* tests;
  };
  Span<Reading> readings() const { return behind<Reading>(*this, count); }
};

struct Letter {
  const uint64_t* tests;  // that it passes
  const uint64_t* glance; // what it says of contexts, once `contexts.hpp` has asked
  int number;
};

struct Symbol {
  Letter* letters[2]; // as a free token, and once it is taken; none until it is needed
  const Signature* signature;
  Levels levels;
  uint8_t order[MOST_READINGS]; // the readings, from the best to the worst

  int level(int place) const { return levels >> 2 * place & 3; }
  Span<uint8_t> ranked() const { return {order, static_cast<size_t>(signature->count)}; }
};

class Alphabet {
public:
  Alphabet(const Program& program, const Characters& characters)
      : program_(program), characters_(characters), width_(program.width),
        any_form_(spread(program.forms.get(""))), any_lemma_(spread(program.lemmas.get(""))),
        negated_(spread(program.negated)), of_groups_(spread(program.properties[GROUP])) {
    for (int set : program.seeing) seeing_.push_back(spread(set));
  }

  size_t bytes() const {
    return arena_.bytes() + signatures_.bytes() + of_readings_.bytes() + sets_.bytes() +
           symbols_.bytes() + letters_.bytes();
  }

  // For a pattern's alphabet, which leaves the word's own cache to the language's.
  Symbol* new_symbol(const Word& word, Levels levels) {
    return symbol_of(signature_of(word), levels);
  }

  Symbol* symbol(const Word& word, Levels levels) {
    if (word.last_symbol && word.last_levels == levels) return word.last_symbol;
    if (!word.signature) word.signature = signature_of(word);
    return word.last_symbol = symbol_of(word.signature, word.last_levels = levels);
  }

  // Like this one, but each reading passes a further test.
  Symbol* with_test(const Symbol& symbol, int test) {
    const Signature& old = *symbol.signature;
    const int key[] = {-1, old.number, test};
    auto reading = [&](int place) {
      const auto [tag, tests] = old.readings()[place];
      passed_.assign(tests, tests + width_);
      set_bit(passed_.data(), test);
      return Signature::Reading{tag, kept(passed_)};
    };
    return symbol_of(signature(bytes_in(key, 3), old.count, reading), symbol.levels);
  }

  Letter* letter(Symbol& symbol, bool is_taken) {
    Letter*& known = symbol.letters[is_taken];
    return known ? known : known = letter_of(symbol, is_taken);
  }

  // Its tests lie right behind it.
  void expect(const Letter& letter) const { prefetch(&letter, std::min(384, 8 * width_ + 64)); }

  // The one copy of a set of tests or contexts.
  const uint64_t* kept(const Bits& bits) {
    return sets_.entry(sets_.add(bytes_in(bits))).items<uint64_t>().begin();
  }

  // Whether a reading would pass a test if it were ranked first.
  bool fits(const Symbol& symbol, int place, int test, bool is_taken = false) const {
    bool is_flipped = is_taken && has_bit(of_groups_.data(), test);
    return has_bit(symbol.signature->readings()[place].tests, test) != is_flipped;
  }

  // Of the best reading that passes a test which the symbol passes.
  int level(const Symbol& symbol, int test, bool is_taken) const {
    if (!symbol.levels || !has_bit(seeing_[1].data(), test)) return 0; // it sees only the best
    for (int place : symbol.ranked())
      if (fits(symbol, place, test, is_taken)) return symbol.level(place);
    return 3;
  }

  // The reading that a test took: the best that passes, a verb's if that is preferred and possible.
  int reading(const Symbol& symbol, int test, bool prefers_verbs) const {
    int other = -1;
    for (int place : symbol.ranked()) {
      if (!has_bit(seeing_[symbol.level(place)].data(), test) || !fits(symbol, place, test))
        continue;
      if (!prefers_verbs || symbol.signature->readings()[place].tag->is_verb) return place;
      other = other < 0 ? place : other;
    }
    return other < 0 ? symbol.order[0] : other; // none passes <GROUP>, which holds of the token
  }

private:
  static constexpr int PLAUSIBLE = 2, OF_WORD = 3, OF_READING = 3; // numbers in a signature's key

  Bits spread(int set) const {
    Bits bits(width_);
    add_to(bits, program_.sets[set]);
    return bits;
  }

  template <class Reading> const Signature* signature(View key, int count, Reading reading) {
    const Signature*& known = signatures_[key];
    if (known) return known;
    Signature::Reading readings[MOST_READINGS];
    for (int place = 0; place < count; place++) readings[place] = reading(place);
    return known = arena_.at<Signature>(arena_.put(Signature{signatures_.size(), count},
                                                   Span(readings, static_cast<size_t>(count))));
  }

  const Signature* signature_of(const Word& word) {
    View rest = word.form;
    const char32_t first = rest.empty() ? 0 : take_code(rest);
    initial_.assign(word.form, 0, word.form.size() - rest.size()) += '*';
    int properties = 1 << NO_PROPERTY | (word.letter_case != LOWER) << CAPITALS_FIRST |
                     (word.letter_case == UPPER) << CAPITALS_ONLY;
    if (characters_[first].is(ALPHA))
      properties |= 1 << WORD | !word.is_listed << UNKNOWN;
    else if (all_are(characters_, word.form, DIGIT))
      properties |= 1 << DIGITS;
    key_ = {word.number ? properties : 0, program_.forms.get(word.form),
            program_.forms.get(initial_)};
    int last = -1, of_lemma[2] = {};
    for (const auto& [lemma, number, tag] : word.readings) {
      if (std::exchange(last, number) != number) {
        const Key name(lemma);
        of_lemma[0] = program_.lemmas.get(name), of_lemma[1] = program_.excluded.get(name);
      }
      key_.insert(key_.end(), {tag->number, of_lemma[0], of_lemma[1]});
    }
    return signature(bytes_in(key_), size_of(word.readings), [&](int place) {
      const KnownTag* tag = word.readings[place].tag;
      return Signature::Reading{tag, tests_of(*tag, &key_[OF_WORD + OF_READING * place])};
    });
  }

  // Of the word in `key_`, for the reading whose part of it this is.
  const uint64_t* tests_of(const KnownTag& tag, const int* reading) {
    const int key[] = {key_[0], key_[1], key_[2], reading[0], reading[1], reading[2]};
    const uint64_t*& known = of_readings_[bytes_in(key, OF_WORD + OF_READING)];
    if (known) return known;
    const auto [properties, form, initial, number, lemma, excluded] = key;
    if (!properties) {
      passed_ = spread(program_.properties[BOUNDARY]);
      for (int at = 0; at < width_; at++) passed_[at] &= ~negated_[at];
      return known = kept(passed_);
    }
    passed_ = any_form_, named_ = any_lemma_;
    add_to(passed_, program_.sets[form]), add_to(passed_, program_.sets[initial]);
    add_to(named_, program_.sets[lemma]);
    for (const Mask& mask : program_.sets[excluded]) named_[mask.at] &= ~mask.bits;
    const uint64_t *by_tag = tests_of(tag), *by_properties = tests_of(properties);
    for (int at = 0; at < width_; at++)
      passed_[at] = (passed_[at] & by_properties[at] & named_[at] & by_tag[at]) ^ negated_[at];
    return known = kept(passed_);
  }

  const uint64_t* tests_of(int properties) {
    return by_properties_.get(properties, [&] {
      Bits tests(width_);
      each_bit(properties, 0,
               [&](int name) { add_to(tests, program_.sets[program_.properties[name]]); });
      return kept(tests);
    });
  }

  const uint64_t* tests_of(const KnownTag& tag) {
    return by_tag_.get(tag.number, [&] {
      Bits tests(width_);
      for (const auto& [pattern, set] : program_.patterns)
        if (pattern.matches(tag)) add_to(tests, program_.sets[set]);
      return kept(tests);
    });
  }

  // The other forms of a verb that is ranked first stay plausible.
  Symbol* symbol_of(const Signature* signature, Levels levels) {
    return symbols_.get(signature->number, levels, [&] {
      Symbol made{{}, signature, levels, {}};
      const auto readings = signature->readings();
      int best = 0, count = 0;
      while (made.level(best)) best++;
      for (int place = 0; place < signature->count; place++) {
        const KnownTag &tag = *readings[place].tag, &other = *readings[best].tag;
        if (tag.is_verb && made.level(place) > PLAUSIBLE &&
            tag.category_number == other.category_number && tag.traits == other.traits)
          made.levels ^= Levels{1} << 2 * place;
      }
      for (int level = 0; level < 4; level++)
        for (int place = 0; place < signature->count; place++)
          if (made.level(place) == level) made.order[count++] = static_cast<uint8_t>(place);
      return arena_.make(made);
    });
  }

  Letter* letter_of(const Symbol& symbol, bool is_taken) {
    passed_.assign(width_, 0);
    for (int place : symbol.ranked()) {
      const uint64_t *tests = symbol.signature->readings()[place].tests,
                     *seen = seeing_[symbol.level(place)].data();
      for (int at = 0; at < width_; at++)
        passed_[at] |= (tests[at] ^ (is_taken ? of_groups_[at] : 0)) & seen[at];
    }
    for (const auto& [dependent, others, is_negated] : program_.provisos) {
      uint64_t met = 0;
      for (const Mask& mask : program_.sets[others]) met |= passed_[mask.at] & mask.bits;
      if ((met != 0) == is_negated)
        for (const Mask& mask : program_.sets[dependent]) passed_[mask.at] &= ~mask.bits;
    }
    passed_[0] = (passed_[0] & ~uint64_t{3}) | 1 << ENDS | is_taken << IS_TAKEN;
    auto& entry = letters_.entry(letters_.add(bytes_in(passed_)));
    if (!entry.value.tests)
      entry.value = {entry.items<uint64_t>().begin(), nullptr, letters_.size()};
    return &entry.value;
  }

  const Program& program_;
  const Characters& characters_;
  const int width_;
  const Bits any_form_, any_lemma_, negated_, of_groups_;
  std::vector<Bits> seeing_; // the tests that see a reading of each level
  Arena arena_;
  ByText<const Signature*> signatures_;
  ByText<const uint64_t*> of_readings_;
  ByText<bool> sets_;
  Memo<const uint64_t*> by_tag_, by_properties_;
  Memo<Symbol*> symbols_;
  ByText<Letter> letters_;
  std::vector<int> key_;
  std::string initial_;
  Bits passed_, named_;
};

} // namespace vaux
