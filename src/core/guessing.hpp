// Look-up of the words that the dictionary lacks: from listed words, or else from their shape.
// See `vaux/lexicon/guessing.py`.
#pragma once

#include "dictionary.hpp"
#include "expressions.hpp"

namespace vaux {

struct GuessingRules {
  struct Respelling {
    Expression pattern;
    std::string spelling;
    TagPattern kept;
  };
  struct Derivation {
    Expression pattern;
    std::string spelling;
    TagPattern kept;
    std::u32string code;
  };
  struct Prefix {
    Expression pattern;
    Names traits;
  };
  struct Guess {
    Expression pattern;
    std::string ending;
    std::vector<std::pair<std::string, Tag>> readings;
  };

  std::vector<Respelling> respellings;
  std::vector<Derivation> derivations;
  std::vector<Prefix> prefixes;
  std::vector<Guess> guesses;
  Tag unknown;

  void read(Reader& reader, const Characters& characters) {
    auto expression = [&] {
      Expression pattern;
      pattern.read(reader, characters);
      return pattern;
    };
    auto respelling = [&] {
      return Respelling{
          .pattern = expression(), .spelling = reader.text(), .kept = reader.record<TagPattern>()};
    };
    auto derivation = [&] {
      return Derivation{.pattern = expression(),
                        .spelling = reader.text(),
                        .kept = reader.record<TagPattern>(),
                        .code = decoded(reader.text())};
    };
    auto reading = [&] { return std::pair<std::string, Tag>{reader.text(), reader.record<Tag>()}; };
    respellings = reader.list(respelling);
    derivations = reader.list(derivation);
    prefixes =
        reader.list([&] { return Prefix{.pattern = expression(), .traits = reader.texts()}; });
    guesses = reader.list([&] {
      return Guess{
          .pattern = expression(), .ending = reader.text(), .readings = reader.list(reading)};
    });
    unknown = reader.record<Tag>();
  }
};

class Guesser {
public:
  Guesser(const GuessingRules& rules, const Characters& characters, Dictionary& dictionary,
          Tags& tags)
      : rules_(rules), characters_(characters), dictionary_(dictionary), tags_(tags) {}

  Readings guessed(View form) {
    if (Readings readings = respelled(form); !readings.empty()) return readings;
    if (is_long(form)) return unmarked(form);
    return completed(dictionary_.marked(form, [&](View inner) { return unmarked(inner); }),
                     unmarked(form));
  }

  Readings respelled(View form) {
    return first_fitting(rules_.respellings, form, [&](const auto& rule, View spelling) {
      Readings kept;
      for (const Reading& reading : dictionary_.listed(spelling))
        if (rule.kept.matches(*reading.tag)) kept.push_back(reading);
      return kept;
    });
  }

private:
  static constexpr size_t LONGEST = 40; // the expressions see this many letters

  static bool is_long(View form) { return length_of(form) > LONGEST; }

  static Readings completed(Readings readings, const Readings& others) {
    const size_t count = readings.size();
    for (const Reading& other : others) {
      auto is_alike = [&](const Reading& reading) {
        return reading.tag->category == other.tag->category;
      };
      if (std::none_of(readings.begin(), readings.begin() + count, is_alike))
        readings.push_back(other);
    }
    return readings;
  }

  template <class Rules, class LookUp>
  Readings first_fitting(const Rules& rules, View form, LookUp look_up) {
    if (is_long(form)) return {};
    std::u32string codes = decoded(form);
    std::string spelling;
    const Expression::Sketch sketch(codes, characters_);
    Expression::Groups groups;
    for (const auto& rule : rules)
      if (rule.pattern.may_match(sketch) && rule.pattern.search(codes, 0, groups) &&
          rule.pattern.substitute(codes, rule.spelling, spelling))
        if (Readings readings = look_up(rule, spelling); !readings.empty()) return readings;
    return {};
  }

  Readings derived(View form) {
    return first_fitting(rules_.derivations, form, [&](const auto& rule, View spelling) {
      Readings found;
      for (const auto& [lemma, tag] : dictionary_.stored(spelling)) {
        std::u32string codes = rule.code + tag->codes.substr(!tag->codes.empty());
        if (rule.kept.matches(*tag))
          found.push_back({.lemma = lemma, .tag = tags_[tag->with_codes(codes)]});
      }
      return found;
    });
  }

  Readings prefixed(View form) {
    if (is_long(form)) return {};
    std::u32string codes = decoded(form);
    Expression::Groups groups;
    const Expression::Sketch sketch(codes, characters_);
    for (const auto& [pattern, traits] : rules_.prefixes) {
      if (!pattern.may_match(sketch) || !pattern.match(codes, 0, groups)) continue;
      std::string prefix = encoded(Codes(codes).substr(0, groups[1]));
      Readings inner = dictionary_.stored(tail_of(form, codes.size() - groups[1])), found;
      for (const auto& [lemma, tag] : inner) {
        Tag widened = tag->with_traits(traits);
        if (widened.traits == Tag().with_traits(traits).traits)
          found.push_back(
              {.lemma = prefix + lemma, .tag = tag->codes.empty() ? tag : tags_[widened]});
      }
      if (!inner.empty()) return found;
    }
    return {};
  }

  Readings unmarked(View form) {
    Readings found, shaped;
    for (const auto& spelling : dictionary_.accented(form))
      extend(found, dictionary_.likely(spelling));
    if (found.empty()) found = completed(derived(form), prefixed(form));
    std::u32string tail = decoded(tail_of(form, LONGEST));
    Expression::Groups groups;
    const Expression::Sketch sketch(tail, characters_);
    for (const auto& [pattern, ending, readings] : rules_.guesses) {
      if (!pattern.may_match(sketch, Expression::WHOLE) || !ends_with(form, View(ending)) ||
          !pattern.match(tail, 0, groups, Expression::WHOLE))
        continue;
      for (const auto& [lemma, tag] : readings) {
        std::string head(lemma.empty() ? form : without_tail(form, LONGEST));
        shaped.push_back(
            {.lemma = head + Expression::expanded(lemma, tail, groups), .tag = tags_.of_rule(tag)});
      }
      break;
    }
    found = completed(found, shaped);
    return found.empty() ? Readings{{.lemma = std::string(form), .tag = tags_[rules_.unknown]}}
                         : found;
  }

  const GuessingRules& rules_;
  const Characters& characters_;
  Dictionary& dictionary_;
  Tags& tags_;
};

} // namespace vaux
