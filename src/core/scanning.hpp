// Scanning, second half: from a text to its tokens. Each distinct run of characters without space
// is cut once, and each distinct word is looked up once. See `vaux/tagging/vocabulary.py`.
#pragma once

#include "words.hpp"

namespace vaux {

struct LexiconRules {
  Tagset tagset;
  DictionaryRules dictionary;
  GuessingRules guessing;
  TokenRules tokens;

  void read(Reader& reader, const Characters& characters, const Record& record) {
    reader.record([&] { tagset.read(reader, record); });
    reader.record([&] { dictionary.read(reader); });
    reader.record([&] { guessing.read(reader, characters); });
    reader.record([&] { tokens.read(reader, characters); });
  }
};

class Scanner {
public:
  Scanner(const LexiconRules& rules, const Characters& characters, Words& words, Host& host)
      : rules_(rules), characters_(characters), words_(words), host_(host),
        dictionary_(rules.dictionary, words.tags),
        guesser_(rules.guessing, characters, dictionary_, words.tags),
        cutter_(rules.tokens, characters, dictionary_, guesser_) {
    for (char32_t code = 0; code < latin_.size(); code++) latin_[code] = characters[code].traits;
  }

  size_t bytes() const { return chunks_.bytes() + by_form_.bytes() + restored_.bytes(); }

  // A line end inside a word is overwritten in the text.
  Tokens scan(char32_t* text, int size) {
    Tokens tokens;
    tokens.reserve(size / 4 + 2);
    tokens.push_back({.word = words_.boundary(), .start = 0, .end = 0});
    int pending = -1, accents = 0; // the break before the next token, and the sentence's signs
    size_t first = 1;
    auto end_sentence = [&] {
      if ((accents & (HAS_ACCENT | NEEDS_ACCENT)) == NEEDS_ACCENT)
        for (size_t at = first; at < tokens.size(); at++)
          tokens[at].word = restored(tokens[at].word);
      if (tokens.size() > first)
        tokens.push_back(
            {.word = words_.boundary(), .start = tokens.back().end, .end = tokens.back().end});
      first = tokens.size();
      accents = 0;
    };
    each_chunk(text, size, [&](const Chunk& chunk) {
      const auto& [start, key, starts_paragraph] = chunk;
      if (starts_paragraph) pending = CERTAIN;
      for (const Cut& cut : cuts(key)) {
        if (!cut.word) {
          pending = pending == CERTAIN ? CERTAIN : cut.offer;
          continue;
        }
        if (int needed = std::exchange(pending, -1); needed >= 0 && needed <= cut.offer)
          end_sentence();
        // Inside a sentence, a word with a capital may be a name.
        accents |= cut.accent == NEEDS_ACCENT_IF_FIRST && tokens.size() == first ? NEEDS_ACCENT
                                                                                 : cut.accent;
        tokens.push_back({.word = cut.word, .start = start + cut.start, .end = start + cut.end});
      }
      host_.worked(4);
    });
    end_sentence();
    return tokens;
  }

  const Word* look_up(View form, int letter_case) { return known(form, letter_case).word; }

private:
  static constexpr size_t LONGEST_CACHED = 80, BATCH = 24;
  static constexpr char32_t GLUE = 0xFFFF;
  enum Accent : uint8_t {
    NO_SIGN = 0,
    HAS_ACCENT = 1,
    NEEDS_ACCENT = 2,
    NEEDS_ACCENT_IF_FIRST = 4
  };

  struct Cut {
    const Word* word; // none for a break
    int start = 0, end = 0;
    int offer;               // the evidence that a sentence starts here, or that a break needs
    Accent accent = NO_SIGN; // what the word shows of its writer's habit
  };

  bool is(char32_t code, int trait) const {
    return (code < latin_.size() ? latin_[code] : characters_[code].traits) & trait;
  }
  bool is_letter(char32_t code) const { return is(code, ALNUM) && !is(code, DECIMAL); }

  static bool is_line_end(const char32_t* text, int at, int size) {
    if (text[at] == '\r') return at + 1 == size || text[at + 1] != '\n';
    return text[at] == '\n' || text[at] == 0x85 || text[at] == 0x2028;
  }

  struct Chunk {
    int start;
    Key key; // its characters
    bool starts_paragraph;
  };

  Chunk next_chunk(char32_t* text, int start, int size) const {
    bool is_apart = false;
    for (int lines = 0; start < size && is(text[start], SPACE); start++) {
      lines += is_line_end(text, start, size);
      is_apart |= lines > 1 || text[start] == '\f' || text[start] == 0x2029;
    }
    return {.start = start,
            .key = bytes_in(text + start, chunk_end(text, start, size) - start),
            .starts_paragraph = is_apart};
  }

  // Several are found at a time, so that their trips to memory overlap.
  template <class Visit> void each_chunk(char32_t* text, int size, Visit visit) const {
    Chunk batch[BATCH];
    for (int at = 0; at < size;) {
      size_t count = 0;
      while (count < BATCH && at < size) {
        const Chunk& chunk = batch[count] = next_chunk(text, at, size);
        at = chunk.start + size_of(chunk.key.bytes) / 4;
        chunks_.expect_slot(chunk.key);
        count += chunk.start < size;
      }
      for (const Chunk& chunk : Span(batch, count)) chunks_.expect_entry(chunk.key);
      for (const Chunk& chunk : Span(batch, count)) visit(chunk);
    }
  }

  int chunk_end(char32_t* text, int start, int size) const {
    for (int end = start;;) {
      while (end < size && !is(text[end], SPACE)) end++;
      char32_t last = end - start > 1 ? text[end - 1] : 0;
      if ((last != '-' && last != 0x2010 && last != 0xAD) || !is_letter(text[end - 2])) return end;
      int at = end;
      while (at < size && at < end + 3 &&
             (text[at] == ' ' || (text[at] == '\r' && !is_line_end(text, at, size))))
        at++;
      if (at == size || !is_line_end(text, at++, size)) return end;
      for (int most = at + 40; at < size && at < most && (text[at] == ' ' || text[at] == '\t');)
        at++;
      if (at == size || !is_letter(text[at])) return end;
      std::fill(text + end, text + at, GLUE);
    }
  }

  Span<Cut> cuts(const Key& key) {
    const auto* cached = chunks_.find(key);
    return cached ? *cached : new_cuts(key);
  }

  Span<Cut> new_cuts(const Key& key) {
    const Codes chunk(reinterpret_cast<const char32_t*>(key.bytes.data()), key.bytes.size() / 4);
    if (!cutter_.cut(chunk, pieces_)) pieces_ = host_.cut(chunk);
    uncached_.clear();
    for (const auto& [start, end, form, kind] : pieces_) {
      Cut cut = form.empty() ? Cut{.word = nullptr, .offer = kind} : known(form, kind);
      cut.start = start;
      cut.end = end;
      uncached_.push_back(cut);
      host_.worked(64);
    }
    return chunk.size() > LONGEST_CACHED ? Span(uncached_) : chunks_[key] = chunks_.keep(uncached_);
  }

  Cut known(View form, int letter_case) {
    std::string key = static_cast<char>(letter_case) + std::string(form);
    if (const Cut* cached = by_form_.find(key)) return *cached;
    Readings readings = dictionary_.likely(form);
    bool is_listed = !readings.empty();
    readings = dictionary_.converted(form, is_listed ? std::move(readings) : guesser_.guessed(form),
                                     letter_case != LOWER);
    Cut cut{.word = words_.add(form, letter_case, readings, is_listed), .offer = UNLESS_LOWER_CASE};
    if (letter_case == LOWER && is(first_code(form), SMALL)) cut.offer = CERTAIN;
    if (letter_case != LOWER && rules_.tokens.openers.find(form)) cut.offer = BEFORE_OPENER;
    if (!is_ascii(form))
      cut.accent = is(first_code(form), ALPHA) ? HAS_ACCENT : NO_SIGN;
    else if (!is_listed && !dictionary_.accented(form).empty())
      cut.accent = letter_case == CAPITALIZED ? NEEDS_ACCENT_IF_FIRST : NEEDS_ACCENT;
    return by_form_[key] = cut;
  }

  // The word in a sentence without accents: it has the readings of all that it may stand for.
  const Word* restored(const Word* word) {
    return restored_.get(word->number, [&]() -> const Word* {
      Names spellings = dictionary_.accented(word->form);
      if (spellings.empty()) return word;
      if (dictionary_.has(word->form)) spellings.emplace(spellings.begin(), word->form);
      Readings readings;
      for (const auto& spelling : spellings) extend(readings, dictionary_.likely(spelling));
      readings = dictionary_.converted(word->form, readings, word->letter_case != LOWER);
      Word* respelled = words_.add(spellings[0], word->letter_case, readings, true);
      respelled->is_restored = true;
      return respelled;
    });
  }

  const LexiconRules& rules_;
  const Characters& characters_;
  std::array<uint8_t, 512> latin_; // the traits of the first characters
  Words& words_;
  Host& host_;
  Dictionary dictionary_;
  Guesser guesser_;
  Cutter cutter_;
  ByText<Span<Cut>> chunks_;
  ByText<Cut> by_form_;
  Memo<const Word*> restored_;
  Pieces pieces_;
  std::vector<Cut> uncached_;
};

} // namespace vaux
