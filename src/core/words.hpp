// Each distinct word, with its readings. Results point to these, so they outlive the caches.
#pragma once

#include "cutting.hpp"
#include "features.hpp"

namespace vaux {

constexpr size_t MOST_READINGS = 20;

using ReadingPlace = Index<struct ReadingKind, uint8_t>; // among the readings of one word

using Levels = uint64_t; // two bits for each reading of a token; 0 is best
struct Scoring;
struct Signature;
struct Symbol;

struct Word {
  struct Reading {
    View lemma;
    int lemma_number;
    const KnownTag* tag;
  };

  int number = 0;
  uint8_t letter_case = LOWER;
  bool is_listed = true, is_restored = false;
  uint8_t spare = 0; // how many of the last readings a caller's tag allows but does not mean
  SpanBy<ReadingPlace, Reading> readings;

  // What the later stages of its session have worked out.
  mutable const uint8_t* vector = nullptr;
  mutable const Scoring* scorings = nullptr; // if it has several readings
  mutable const Signature* signature = nullptr;
  mutable Levels last_levels = 0;
  mutable Symbol* last_symbol = nullptr;

  View form;
  const Word* untagged = nullptr; // what the tagger sees, if a caller's tag has cut the readings
};

class Words {
public:
  Tags tags;
  FeatureSets features;

  explicit Words(const Tagset& tagset) : tags(tagset), features(*tagset.record) {
    const KnownTag* tag = tags[{.category = "BOUNDARY", .traits = {}, .codes = {}}];
    add("", LOWER, {{.lemma = "", .tag = tag}}, true);
  }

  const Word* boundary() const { return words_[0]; }
  const Word* operator[](size_t number) const { return words_.at(number); }
  int size() const { return size_of(words_); }
  size_t bytes() const {
    return arena_.bytes() + lemmas_.bytes() + bytes_of(words_) + features.bytes();
  }

  // A result may still need it when its session is gone.
  uint8_t* room_for_vector(size_t width) { return arena_.room<uint8_t>(width); }

  Word* add(View form, int letter_case, const Readings& readings, bool is_listed) {
    require(!readings.empty(), "a word has no reading");
    kept_.clear();
    for (const auto& [lemma, tag] : readings) {
      const auto& known = lemmas_.numbered(lemma);
      const Word::Reading reading{.lemma = known.key(), .lemma_number = known.value, .tag = tag};
      auto is_same = [&](const auto& old) {
        return old.lemma_number == reading.lemma_number && old.tag == reading.tag;
      };
      if (kept_.size() < MOST_READINGS && std::none_of(kept_.begin(), kept_.end(), is_same))
        kept_.push_back(reading);
    }
    Word* word = arena_.make(Word{});
    word->number = size();
    word->letter_case = static_cast<uint8_t>(letter_case);
    word->is_listed = is_listed;
    word->form = arena_.copy(form);
    word->readings = SpanBy<ReadingPlace, Word::Reading>(arena_.copy(kept_));
    words_.push_back(word);
    return word;
  }

private:
  Arena arena_;
  Numbering lemmas_;
  std::vector<const Word*> words_;
  std::vector<Word::Reading> kept_;
};

// A text as the later stages see it. One boundary stands before, after and between its sentences.
struct Token {
  const Word* word;
  int start, end;

  bool is_boundary() const { return word->number == 0; }
};
using Tokens = std::vector<Token>;

// What the core asks of the program that it runs in.
struct Host {
  std::function<Pieces(Codes)> cut;
  std::function<void()> check_signals;

  // Long loops call this with the work that they have done, so that Ctrl-C can end them.
  void worked(int amount = 1) {
    if ((work_ += amount) < 1 << 20) return;
    work_ = 0;
    check_signals();
  }

private:
  int work_ = 0;
};

} // namespace vaux
