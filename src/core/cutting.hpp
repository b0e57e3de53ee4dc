// Scanning, first half: from a run of characters without space to its tokens and sentence breaks.
//
// This knows the plain runs: letters, digits and common punctuation, which is nearly all of any
// text. For one that may be an address, code, initials or anything rarer it gives up, and
// `vaux/text/tokenizer.py` is asked.
#pragma once

#include <optional>

#include "guessing.hpp"

namespace vaux {

// How much evidence the next token must give before a stop ends its sentence.
enum Break { CERTAIN, UNLESS_LOWER_CASE, BEFORE_OPENER };
enum Case { LOWER, CAPITALIZED, UPPER };

struct Piece { // a token, or without a form a break
  int start, end;
  std::string form;
  int kind; // its Case or its Break
};
using Pieces = std::vector<Piece>;

struct TokenRules {
  struct Part {
    std::string written, form;
  };
  struct Enclitic {
    Part part;
    std::string ending; // if any, the host must be a listed word that ends so
  };

  Numbering abbreviations, openers, apostrophe_words;
  ByText<std::vector<Part>> contractions;
  std::vector<Part> proclitics;
  std::vector<Enclitic> enclitics;
  std::vector<Expression> endings;
  bool ordinal_stops = false;
  Names hosted; // the enclitics that ask something of their hosts

  void read(Reader& reader, const Characters& characters) {
    auto part = [&] {
      Part clitic{.written = reader.text(), .form = reader.text()};
      require(!clitic.written.empty() && !clitic.form.empty(), "a clitic");
      return clitic;
    };
    for (Numbering* words : {&abbreviations, &openers, &apostrophe_words})
      reader.each([&] { words->add(reader.text()); });
    contractions = reader.table<std::vector<Part>>([&] { return reader.list(part); });
    proclitics = reader.list(part);
    enclitics = reader.list([&] { return Enclitic{.part = part(), .ending = reader.text()}; });
    reader.each([&] { endings.emplace_back().read(reader, characters); });
    ordinal_stops = reader.flag();
    hosted = reader.texts();
  }
};

class Cutter {
public:
  Cutter(const TokenRules& rules, const Characters& characters, Dictionary& dictionary,
         Guesser& guesser)
      : rules_(rules), characters_(characters), dictionary_(dictionary), guesser_(guesser) {}

  // Whether the run is plain. If it is, `found` has its pieces.
  bool cut(Codes chunk, Pieces& found) {
    chunk_ = chunk;
    found.clear();
    if (!is_plain()) return false;
    int pending = -1;
    for (int start = 0, end; start < size_of(chunk); start = end) {
      char32_t first = chunk[start];
      end = run_end(start, U"_*");
      if (end > start) continue;
      bool is_initial = is(start, BIG) && at(start + 1) == '.' && start + 2 == size_of(chunk);
      bool is_word = is(start, ALNUM);
      if (pending >= 0 && !is_among(first, U"\"'\u201d\u2019\u201c\u00bb)]")) {
        if (is_word && !is_initial)
          found.push_back(break_at(start, std::max<int>(pending, UNLESS_LOWER_CASE)));
        pending = -1;
      }
      if (is_initial && !rules_.contractions.find(folded(start, start + 2))) {
        end = start + 2;
      } else if (is_word) {
        end = word_end(start);
        if (!found.empty() && rules_.apostrophe_words.find(folded(start - 1, end))) {
          found.pop_back();
          start--;
        }
        if (may_have_ending(start, end) || may_have_host(start, end)) return false;
        is_initial = at(end) == '.' && at(end + 1) != '.' &&
                     rules_.abbreviations.find(folded(start, end + 1));
        end += is_initial || is_elided(start, end);
        if (!is_initial) {
          add_word(start, end, found);
          continue;
        }
      } else {
        bool is_repeated = is_among(first, U"-=~<>#+");
        end = std::max(start + 1, run_end(start, is_repeated ? Codes(&first, 1) : STOPS));
      }
      found.push_back(piece(start, end, folded(start, end)));
      bool is_full_stop = found.back().form == ".";
      if (is_initial || (is_full_stop && rules_.ordinal_stops && follows_small_number(start)))
        pending = BEFORE_OPENER;
      else if (is_among(first, STOPS))
        pending = is_full_stop ? CERTAIN : UNLESS_LOWER_CASE;
    }
    if (pending >= 0) found.push_back(break_at(size_of(chunk), pending));
    return true;
  }

private:
  static constexpr int LONGEST_SPLIT_WORD = 64, LONGEST_ENDING = 12, LONGEST_PLAIN = 1000;
  static constexpr Codes STOPS = U".!?\u2026";

  static bool is_among(char32_t code, Codes codes) { return codes.find(code) != Codes::npos; }
  char32_t at(int place) const {
    return 0 <= place && place < size_of(chunk_) ? chunk_[place] : U' ';
  }
  bool is(int place, int trait) const { return characters_[at(place)].is(trait); }
  bool is_in_number(int place) const { return is(place - 1, DECIMAL) && is(place + 1, DECIMAL); }

  bool is_plain() const {
    if (size_of(chunk_) > LONGEST_PLAIN) return false;
    for (int place = 0; place < size_of(chunk_); place++) {
      if (!characters_[chunk_[place]].size) return false;
      if (chunk_[place] != '.') continue;
      if (is(place + 1, ALPHA) || (is(place + 1, ALNUM) && !is_in_number(place))) return false;
      if (ends_with(chunk_.substr(0, place), Codes(U"www"))) return false;
    }
    return true;
  }

  int run_end(int place, Codes codes) const {
    while (is_among(at(place), codes)) place++;
    return place;
  }

  int word_end(int place) const {
    for (;; place++) {
      while (is(place, ALNUM)) place++;
      bool is_joined = is_among(at(place), U"-'\u2019\u2018_") && is(place + 1, ALNUM);
      if (!is_joined && !(is_among(at(place), U".,:") && is_in_number(place))) return place;
    }
  }

  std::string folded(int start, int end) const {
    std::string form;
    for (int place = start; place < end; place++)
      for (char byte : characters_[at(place)].folded()) form += byte;
    return form;
  }

  static Piece break_at(int place, int kind) {
    return {.start = place, .end = place, .form = "", .kind = kind};
  }

  Piece piece(int start, int end, std::string form) const {
    bool is_upper = end - start > 1;
    for (int place = start; place < end && is_upper; place++) is_upper = !is(place, SMALL);
    return {.start = start,
            .end = end,
            .form = std::move(form),
            .kind = !is(start, BIG) ? LOWER
                    : is_upper      ? UPPER
                                    : CAPITALIZED};
  }

  bool may_have_ending(int start, int end) const {
    if (rules_.endings.empty() || end - start > LONGEST_SPLIT_WORD) return false;
    std::u32string text(chunk_.substr(start, end - start + LONGEST_ENDING));
    for (char32_t& code : text)
      if (characters_[code].is(BIG)) code = first_code(characters_[code].folded());
    Expression::Groups groups;
    const Expression::Sketch sketch(text, characters_);
    auto is_found = [&](const Expression& ending) {
      return ending.may_match(sketch) && ending.search(text, std::min(2, size_of(text)), groups);
    };
    return std::any_of(rules_.endings.begin(), rules_.endings.end(), is_found);
  }

  // Whether the word is not listed, and has in it an enclitic that only some words take.
  bool may_have_host(int start, int end) const {
    if (rules_.hosted.empty()) return false;
    const std::string word = folded(start, end);
    auto is_in_word = [&](View enclitic) { return word.find(enclitic, 1) != View::npos; };
    return std::any_of(rules_.hosted.begin(), rules_.hosted.end(), is_in_word) &&
           !dictionary_.has(word);
  }

  // Whether an apostrophe follows that stands for letters: a proclitic's, or that of comin'.
  bool is_elided(int start, int end) {
    if (characters_[at(end)].folded() != "'") return false;
    std::string form = folded(start, end + 1);
    for (const auto& proclitic : rules_.proclitics)
      if (proclitic.written == form) return true;
    return !dictionary_.has(folded(start, end)) && !guesser_.respelled(form).empty();
  }

  bool follows_small_number(int stop) const {
    int digits = is(stop - 1, DECIMAL) ? 1 + is(stop - 2, DECIMAL) : 0;
    char32_t before = at(stop - 1 - digits);
    return digits && !characters_.is_word(before) && before != ',' && before != ':';
  }

  void add_word(int start, int end, Pieces& found) {
    if (end - start > LONGEST_SPLIT_WORD)
      found.push_back(piece(start, end, folded(start, end)));
    else
      add_parts(folded(start, end), start, found);
  }

  // Gives the place after the last part.
  int add_parts(View word, int start, Pieces& found) {
    auto add = [&](View written, View form) {
      int end = start + static_cast<int>(length_of(written));
      require(end <= size_of(chunk_), "a contraction");
      found.push_back(piece(start, end, std::string(form)));
      return start = end;
    };
    if (auto* parts = rules_.contractions.find(word)) {
      for (const auto& [written, form] : *parts) add(written, form);
      return start;
    }
    for (const auto& [written, form] : rules_.proclitics)
      if (starts_with(word, View(written)) && word != written && !dictionary_.has(word))
        return add_parts(word.substr(written.size()), add(written, form), found);
    for (const auto& [enclitic, ending] : rules_.enclitics) {
      if (!ends_with(word, View(enclitic.written)) || word == enclitic.written) continue;
      View host = word.substr(0, word.size() - enclitic.written.size());
      if (!ends_with(host, View(ending)) || dictionary_.has(word)) continue;
      if (!ending.empty() && !dictionary_.has(host)) continue;
      start = add_parts(host, start, found);
      return add(enclitic.written, enclitic.form);
    }
    return add(word, word);
  }

  const TokenRules& rules_;
  const Characters& characters_;
  Dictionary& dictionary_;
  Guesser& guesser_;
  Codes chunk_;
};

} // namespace vaux
