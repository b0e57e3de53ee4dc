// Each distinct word, with its readings. Results point to these, so they outlive the caches.
#pragma once

#include "cutting.hpp"

namespace vaux {

constexpr size_t MOST_READINGS = 20;

struct Word {
  struct Reading {
    View lemma;
    int lemma_number;
    const KnownTag* tag;
  };

  int number = 0;
  View form;
  int letter_case = LOWER;
  Span<Reading> readings;
  bool is_listed = true, is_restored = false;
  const Word* untagged = nullptr; // what the tagger sees, if a caller's tag has cut the readings
  int spare = 0;                  // how many of the last readings that tag allows but does not mean
};

class Words {
public:
  Tags tags;

  explicit Words(const Tagset& tagset) : tags(tagset) {
    add("", LOWER, {{"", tags[{"BOUNDARY", {}, {}}]}}, true);
  }

  const Word* boundary() const { return words_[0]; }
  const Word* operator[](size_t number) const { return words_.at(number); }
  int size() const { return size_of(words_); }
  size_t bytes() const { return arena_.bytes() + lemmas_.bytes() + bytes_of(words_); }

  Word* add(View form, int letter_case, const Readings& readings, bool is_listed) {
    require(!readings.empty(), "a word has no reading");
    kept_.clear();
    for (const auto& [lemma, tag] : readings) {
      int number = lemmas_.add(lemma).first;
      Word::Reading own{lemmas_.key(number), number, tag};
      auto is_same = [&](const auto& old) {
        return old.lemma_number == number && old.tag == own.tag;
      };
      if (kept_.size() < MOST_READINGS && std::none_of(kept_.begin(), kept_.end(), is_same))
        kept_.push_back(own);
    }
    Word* word =
        arena_.make(Word{size(), arena_.copy(form), letter_case, arena_.copy(kept_), is_listed});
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
