// The rules that put a group's features into words. See `vaux/lexicon/names.py`.
#pragma once

#include "expressions.hpp"
#include "tags.hpp"

namespace vaux {

// What a rule may test and write: the features, and these words.
struct Facts {
  // clang-format off
  enum Name { LEMMA, FORM, MODAL_LEMMA, PARTICLE_WORDS, COMPLEMENT_WORDS, ADJECTIVE, ENTRY_WORDS,
              CLITIC_WORDS, CODES, TRAITS, LISTS, BASIS_NAME, NAMES };
  // clang-format on

  Values features;
  std::array<std::string, NAMES> words;
};

class NameRules {
public:
  void read(Reader& reader, const Characters& characters, size_t values) {
    characters_ = &characters;
    auto condition = [&] {
      auto kind = static_cast<Condition::Kind>(reader.index(4));
      int bound = kind == Condition::FEATURE_IS ? int{FEATURES} : int{Facts::NAMES};
      return Condition{kind, reader.index(bound), reader.index(values), reader.texts(),
                       reader.flag()};
    };
    auto piece = [&] { return Piece{reader.text(), reader.between(-1, Facts::NAMES - 1)}; };
    slots_ = reader.list([&] {
      return reader.list([&] { return Rule{reader.list(condition), reader.list(piece)}; });
    });
    reader.each([&] {
      auto& [pattern, replacement] = spellings_.emplace_back();
      pattern.read(reader, characters);
      replacement = reader.text();
    });
    is_empty = reader.flag();
  }

  // In each slot, the first rule whose conditions hold gives the text.
  std::string name(const Facts& facts) const {
    std::string text;
    for (const auto& rules : slots_) {
      auto holds = [&](const Condition& own) { return own.holds(facts); };
      auto applies = [&](const Rule& rule) {
        return std::all_of(rule.conditions.begin(), rule.conditions.end(), holds);
      };
      auto rule = std::find_if(rules.begin(), rules.end(), applies);
      if (rule == rules.end()) continue;
      for (const auto& [literal, word] : rule->pieces) {
        text += literal;
        if (word >= 0) text += facts.words[word];
      }
      text += ' ';
    }
    text = single_spaced(text);
    Expression::Groups groups;
    std::u32string codes = spellings_.empty() ? U"" : decoded(text);
    Expression::Sketch sketch(codes, *characters_);
    for (const auto& [pattern, replacement] : spellings_)
      if (pattern.may_match(sketch) && pattern.search(codes, 0, groups) &&
          pattern.substitute(codes, replacement, text))
        sketch = {codes = decoded(text), *characters_};
    return text;
  }

  bool is_empty = true;

private:
  struct Condition {
    enum Kind { FEATURE_IS, HAS_WORD, WORD_IS, WORDS_HAVE } kind;
    int name, value;
    Names words;
    bool is_negated;

    bool holds(const Facts& facts) const {
      if (kind == FEATURE_IS) return (facts.features[name] == value) != is_negated;
      const std::string& own = facts.words[name];
      if (kind != WORDS_HAVE)
        return (kind == HAS_WORD ? !own.empty() : contains(words, own)) != is_negated;
      auto is_among = [&](View word) {
        for (size_t at = own.find(word); !word.empty() && at != View::npos;
             at = own.find(word, at + 1))
          if ((at == 0 || own[at - 1] == ' ') &&
              (at + word.size() == own.size() || own[at + word.size()] == ' '))
            return true;
        return false;
      };
      return (!own.empty() && std::any_of(words.begin(), words.end(), is_among)) != is_negated;
    }
  };

  struct Piece {
    std::string literal;
    int word; // that follows it, or -1
  };

  struct Rule {
    std::vector<Condition> conditions;
    std::vector<Piece> pieces;
  };

  std::string single_spaced(View text) const {
    std::string result;
    for (bool is_apart = false; !text.empty();) {
      View rest = text;
      bool is_space = (*characters_)[take_code(text)].is(SPACE);
      if (!is_space && is_apart) result += ' ';
      for (size_t at = 0; !is_space && at < rest.size() - text.size(); at++) result += rest[at];
      is_apart = is_space && !result.empty();
    }
    return result;
  }

  const Characters* characters_ = nullptr;
  std::vector<std::vector<Rule>> slots_;
  std::vector<std::pair<Expression, std::string>> spellings_;
};

} // namespace vaux
