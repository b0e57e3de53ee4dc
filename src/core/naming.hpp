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
  void read(Reader& reader, const Characters& characters, const Record& record) {
    characters_ = &characters;
    auto condition = [&] {
      auto kind = static_cast<Condition::Kind>(reader.index(4));
      const size_t names =
          kind == Condition::FEATURE_IS ? record.features.size() : size_t{Facts::NAMES};
      const int name = reader.index(names);
      return Condition{.kind = kind,
                       .feature = FeatureId(kind == Condition::FEATURE_IS ? name : 0),
                       .word = static_cast<Facts::Name>(kind == Condition::FEATURE_IS ? 0 : name),
                       .value = record.read_value(reader),
                       .words = reader.texts(),
                       .is_negated = reader.flag()};
    };
    auto piece = [&] {
      return Piece{.literal = reader.text(), .word = reader.between(-1, Facts::NAMES - 1)};
    };
    slots_ = reader.list([&] {
      return reader.list(
          [&] { return Rule{.conditions = reader.list(condition), .pieces = reader.list(piece)}; });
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
      auto holds = [&](const Condition& condition) { return condition.holds(facts); };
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
    FeatureId feature;
    Facts::Name word;
    ValueId value;
    Names words;
    bool is_negated;

    bool holds(const Facts& facts) const {
      if (kind == FEATURE_IS) return (facts.features[feature] == value) != is_negated;
      const std::string& text = facts.words[word];
      if (kind != WORDS_HAVE)
        return (kind == HAS_WORD ? !text.empty() : contains(words, text)) != is_negated;
      auto is_among = [&](View wanted) {
        for (size_t at = text.find(wanted); !wanted.empty() && at != View::npos;
             at = text.find(wanted, at + 1))
          if ((at == 0 || text[at - 1] == ' ') &&
              (at + wanted.size() == text.size() || text[at + wanted.size()] == ' '))
            return true;
        return false;
      };
      return (!text.empty() && std::any_of(words.begin(), words.end(), is_among)) != is_negated;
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
