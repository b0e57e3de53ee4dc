// Look-up: every listed reading of a form, with markers, missing accents and conversions.
// See `vaux/lexicon/dictionary.py`.
#pragma once

#include "forms.hpp"

namespace vaux {

struct Reading {
  std::string lemma;
  const KnownTag* tag;
};
using Readings = std::vector<Reading>;

struct DictionaryRules {
  struct Conversion {
    TagPattern source;
    std::vector<Tag> targets;
  };
  struct Marker {
    std::string prefix;
    TagPattern pattern;
    std::u32string codes;
  };
  struct Rare {
    std::string lemma;
    TagPattern pattern;
  };

  Forms forms;
  bool optional_accents = false;
  std::vector<Conversion> conversions;
  std::vector<Tag> capitalized;
  std::vector<Marker> markers;
  ByText<std::vector<Rare>> rare;

  void read(Reader& reader) {
    auto pattern = [&] { return reader.record<TagPattern>(); };
    auto tags = [&] { return reader.list([&] { return reader.record<Tag>(); }); };
    reader.record([&] { forms.read(reader); });
    optional_accents = reader.flag();
    conversions = reader.list([&] { return Conversion{.source = pattern(), .targets = tags()}; });
    capitalized = tags();
    markers = reader.list([&] {
      return Marker{.prefix = reader.text(), .pattern = pattern(), .codes = decoded(reader.text())};
    });
    rare = reader.table<std::vector<Rare>>([&] {
      return reader.list([&] { return Rare{.lemma = reader.text(), .pattern = pattern()}; });
    });
  }
};

class Dictionary {
public:
  Dictionary(const DictionaryRules& rules, Tags& tags)
      : rules_(rules), tags_(tags), stored_tags_(rules.forms.tags.size()) {}

  bool has(View form) { return !rules_.forms.recipe(form).empty() || !listed(form).empty(); }

  Readings stored(View form) {
    const auto recipe = rules_.forms.recipe(form);
    Readings readings;
    readings.reserve(recipe.empty() ? 0 : recipe.size() + 4);
    for (const auto& [cut, ending, number] : recipe) {
      const KnownTag*& tag = stored_tags_[number];
      if (!tag) tag = tags_[rules_.forms.tags[number]];
      readings.push_back({.lemma = std::string(without_tail(form, cut)) + ending, .tag = tag});
    }
    return readings;
  }

  template <class LookUp> Readings marked(View form, LookUp look_up) {
    Readings readings;
    for (const auto& [prefix, pattern, codes] : rules_.markers) {
      if (!starts_with(form, View(prefix)) || length_of(form.substr(prefix.size())) < 2) continue;
      for (const auto& [lemma, tag] : look_up(form.substr(prefix.size())))
        if (pattern.matches(*tag) && tag->codes.find_first_of(codes) == Codes::npos)
          readings.push_back({.lemma = lemma, .tag = tags_[tag->with_codes(tag->codes + codes)]});
    }
    return readings;
  }

  Readings listed(View form) {
    Readings readings = stored(form);
    extend(readings, marked(form, [&](View inner) { return stored(inner); }));
    return readings;
  }

  Readings likely(View form) {
    Readings readings = listed(form), kept;
    auto* rare = rules_.rare.find(form);
    for (const auto& marker : rules_.markers)
      if (!rare && starts_with(form, View(marker.prefix)))
        rare = rules_.rare.find(form.substr(marker.prefix.size()));
    if (!rare) return readings;
    for (const Reading& reading : readings) {
      auto names = [&](const auto& rule) {
        return rule.lemma == reading.lemma && rule.pattern.matches(*reading.tag);
      };
      if (std::none_of(rare->begin(), rare->end(), names)) kept.push_back(reading);
    }
    return kept.empty() ? readings : kept;
  }

  Names accented(View form) {
    if (!rules_.optional_accents || !is_ascii(form)) return {};
    Names found = rules_.forms.spellings(form);
    for (const auto& marker : rules_.markers)
      if (starts_with(form, View(marker.prefix)))
        for (const auto& inner : rules_.forms.spellings(form.substr(marker.prefix.size())))
          if (has(marker.prefix + inner)) found.push_back(marker.prefix + inner);
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    found.erase(std::remove(found.begin(), found.end(), form), found.end());
    return found;
  }

  Readings converted(View form, Readings readings, bool is_capitalized) {
    const size_t count = readings.size();
    auto any = [&](size_t first, auto holds) {
      return std::any_of(readings.begin(), readings.begin() + first, holds);
    };
    for (size_t index = 0; index < count; index++)
      for (const KnownTag* target : targets(readings[index].tag)) {
        auto is_alike = [&](const Reading& reading) {
          return reading.tag->category_number == target->category_number;
        };
        if (is_alike(readings[index]))
          readings.push_back({.lemma = readings[index].lemma, .tag = target});
        else if (!any(readings.size(), is_alike))
          readings.push_back({.lemma = std::string(form), .tag = target});
      }
    for (size_t index = 0; is_capitalized && index < rules_.capitalized.size(); index++) {
      const KnownTag* tag = tags_.of_rule(rules_.capitalized[index]);
      if (!any(count, [&](const Reading& reading) { return reading.tag == tag; }))
        readings.push_back({.lemma = std::string(form), .tag = tag});
    }
    return readings;
  }

private:
  // Within its category a word keeps its traits.
  Span<const KnownTag*> targets(const KnownTag* tag) {
    return targets_.get(tag->number, [&] {
      std::vector<const KnownTag*> found;
      for (const auto& conversion : rules_.conversions)
        for (const Tag& target : conversion.targets)
          if (conversion.source.matches(*tag))
            found.push_back(
                tags_[target.category == tag->category ? target.with_traits(tag->traits) : target]);
      return arena_.copy(found);
    });
  }

  const DictionaryRules& rules_;
  Tags& tags_;
  std::vector<const KnownTag*> stored_tags_;
  Memo<Span<const KnownTag*>> targets_;
  Arena arena_;
};

} // namespace vaux
