// The automaton's alphabet. See `vaux/engine/symbols.py`.
//
// Words that the grammar cannot tell apart share a signature, which has the tests that each reading
// would pass. A symbol is a signature with a level for each reading. Symbols that pass the same
// tests are one letter to the automaton.
#pragma once

#include <optional>

#include "program.hpp"
#include "ranking.hpp"

namespace vaux {

using SignatureId = Index<struct SignatureKind>; // among those of one alphabet, counted from 1
using LetterId = Index<struct LetterKind>;       // likewise

struct Signature {
  SignatureId id;
  int count; // of the readings, which lie behind it

  struct Reading {
    const KnownTag* tag;
    const uint64_t* tests;
  };
  auto readings() const { return SpanBy<ReadingPlace, Reading>(behind<Reading>(*this, count)); }
};

struct Letter {
  const uint64_t* tests;  // that it passes
  const uint64_t* glance; // what it says of contexts, once `contexts.hpp` has asked
  LetterId id;
};

struct Symbol {
  Letter* letters[2]; // as a free token, and once it is taken; none until it is needed
  const Signature* signature;
  Levels levels;
  ReadingPlace order[MOST_READINGS]; // the readings, from the best to the worst

  int level(ReadingPlace place) const { return levels >> 2 * place.number & 3; }
  Span<ReadingPlace> ranked() const { return {order, static_cast<size_t>(signature->count)}; }
};

class Alphabet {
public:
  Alphabet(const Program& program, const Characters& characters)
      : program_(program), characters_(characters), width_(program.width),
        any_form_(spread(program.forms.get(""))), any_lemma_(spread(program.lemmas.get(""))),
        negated_(spread(program.negated)), of_groups_(spread(program.properties[GROUP])) {
    for (SetId set : program.seeing) seeing_.push_back(spread(set));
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
  Symbol* with_test(const Symbol& symbol, TestId test) {
    const Signature& old = *symbol.signature;
    const int key[] = {-1, old.id.number, test.number};
    auto reading = [&](ReadingPlace place) {
      const auto [tag, tests] = old.readings()[place];
      passed_.assign(tests, tests + width_);
      set_bit(passed_.data(), test);
      return Signature::Reading{.tag = tag, .tests = kept(passed_)};
    };
    return symbol_of(signature(bytes_in(key, 3), old.count, reading), symbol.levels);
  }

  Letter* letter(Symbol& symbol, bool is_taken) {
    Letter*& known = symbol.letters[is_taken];
    return known ? known : known = letter_of(symbol, is_taken);
  }

  // Its tests lie right behind it, the general ones first.
  void expect(const Letter& letter) const { prefetch(&letter, 128); }

  // The one copy of a set of tests or contexts.
  const uint64_t* kept(const Bits& bits) {
    return sets_.entry(sets_.add(bytes_in(bits))).items<uint64_t>().begin();
  }

  // Whether a reading would pass a test if it were ranked first.
  bool fits(const Symbol& symbol, ReadingPlace place, TestId test, bool is_taken = false) const {
    bool is_flipped = is_taken && has_bit(of_groups_.data(), test);
    return has_bit(symbol.signature->readings()[place].tests, test) != is_flipped;
  }

  // Of the best reading that passes a test which the symbol passes.
  int level(const Symbol& symbol, TestId test, bool is_taken) const {
    if (!symbol.levels || !has_bit(seeing_[1].data(), test)) return 0; // it sees only the best
    for (ReadingPlace place : symbol.ranked())
      if (fits(symbol, place, test, is_taken)) return symbol.level(place);
    return 3;
  }

  // The reading that a test took: the best that passes, a verb's if that is preferred and possible.
  ReadingPlace reading(const Symbol& symbol, TestId test, bool prefers_verbs) const {
    std::optional<ReadingPlace> other;
    for (ReadingPlace place : symbol.ranked()) {
      if (!has_bit(seeing_[symbol.level(place)].data(), test) || !fits(symbol, place, test))
        continue;
      if (!prefers_verbs || symbol.signature->readings()[place].tag->is_verb) return place;
      if (!other) other = place;
    }
    return other.value_or(symbol.order[0]); // none passes <GROUP>, which holds of the token
  }

private:
  static constexpr int PLAUSIBLE = 2;

  // All that the tests can see of a word's form, and of one of its readings.
  struct FormKey {
    int properties; // a bit for each `Property`; none for a boundary
    SetId form, initial;
  };
  struct ReadingKey {
    int tag_number;
    SetId lemma, excluded;
  };

  // It holds until the next call.
  View key_of(const FormKey& form, Span<ReadingKey> readings) {
    key_.clear();
    key_ += bytes_in(&form, 1);
    key_ += bytes_in(readings.begin(), readings.size());
    return key_.view();
  }

  Bits spread(SetId set) const {
    Bits bits(width_);
    add_to(bits, program_.sets[set]);
    return bits;
  }

  // The key is looked up first, so `reading` may overwrite it.
  template <class Reading> const Signature* signature(View key, int count, Reading reading) {
    const Signature*& known = signatures_[key];
    if (known) return known;
    Signature::Reading readings[MOST_READINGS];
    for (int at = 0; at < count; at++) readings[at] = reading(ReadingPlace(at));
    const Signature made{.id = SignatureId(signatures_.size()), .count = count};
    known = arena_.at<Signature>(arena_.put(made, Span(readings, static_cast<size_t>(count))));
    return known;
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
    const FormKey form{.properties = word.number ? properties : 0,
                       .form = program_.forms.get(word.form),
                       .initial = program_.forms.get(initial_)};
    int last_lemma = -1;
    SetId lemma, excluded;
    reading_keys_.clear();
    for (const Word::Reading& reading : word.readings) {
      if (std::exchange(last_lemma, reading.lemma_number) != reading.lemma_number) {
        const Key name(reading.lemma);
        lemma = program_.lemmas.get(name);
        excluded = program_.excluded.get(name);
      }
      reading_keys_.push_back(
          {.tag_number = reading.tag->number, .lemma = lemma, .excluded = excluded});
    }
    return signature(key_of(form, reading_keys_), size_of(word.readings), [&](ReadingPlace place) {
      const KnownTag* tag = word.readings[place].tag;
      return Signature::Reading{.tag = tag, .tests = tests_of(*tag, form, reading_keys_[place])};
    });
  }

  const uint64_t* tests_of(const KnownTag& tag, const FormKey& word, const ReadingKey& reading) {
    const uint64_t*& known = of_readings_[key_of(word, {&reading, 1})];
    if (known) return known;
    if (!word.properties) {
      passed_ = spread(program_.properties[BOUNDARY]);
      for (int at = 0; at < width_; at++) passed_[at] &= ~negated_[at];
      return known = kept(passed_);
    }
    passed_ = any_form_;
    add_to(passed_, program_.sets[word.form]);
    add_to(passed_, program_.sets[word.initial]);
    named_ = any_lemma_;
    add_to(named_, program_.sets[reading.lemma]);
    for (const Mask& mask : program_.sets[reading.excluded]) named_[mask.at] &= ~mask.bits;
    const uint64_t *by_tag = tests_of(tag), *by_properties = tests_of(word.properties);
    for (int at = 0; at < width_; at++)
      passed_[at] = (passed_[at] & by_properties[at] & named_[at] & by_tag[at]) ^ negated_[at];
    return known = kept(passed_);
  }

  const uint64_t* tests_of(int properties) {
    return by_properties_.get(properties, [&] {
      Bits tests(width_);
      each_bit<Property>(properties, 0, [&](Property name) {
        add_to(tests, program_.sets[program_.properties[name]]);
      });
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
    return symbols_.get(signature->id.number, levels, [&] {
      Symbol made{.letters = {}, .signature = signature, .levels = levels, .order = {}};
      const auto readings = signature->readings();
      ReadingPlace best;
      while (made.level(best)) ++best;
      for (ReadingPlace place : readings.indexes()) {
        const KnownTag &tag = *readings[place].tag, &other = *readings[best].tag;
        if (tag.is_verb && made.level(place) > PLAUSIBLE &&
            tag.category_number == other.category_number && tag.traits == other.traits)
          made.levels ^= Levels{1} << 2 * place.number;
      }
      for (int level = 0, count = 0; level < 4; level++)
        for (ReadingPlace place : readings.indexes())
          if (made.level(place) == level) made.order[count++] = place;
      return arena_.make(made);
    });
  }

  Letter* letter_of(const Symbol& symbol, bool is_taken) {
    passed_.assign(width_, 0);
    for (ReadingPlace place : symbol.ranked()) {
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
    passed_[0] = (passed_[0] & ~IS_TAKEN_BIT) | ENDS_BIT | (is_taken ? IS_TAKEN_BIT : 0);
    auto& entry = letters_.entry(letters_.add(bytes_in(passed_)));
    if (!entry.value.tests)
      entry.value = {.tests = entry.items<uint64_t>().begin(),
                     .glance = nullptr,
                     .id = LetterId(letters_.size())};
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
  VectorBy<ReadingPlace, ReadingKey> reading_keys_;
  Buffer key_;
  std::string initial_;
  Bits passed_, named_;
};

} // namespace vaux
