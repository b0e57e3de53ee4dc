// Ranking, second half: each reading of each token gets a level, from best to implausible.
//
// A word's vector is the sum of the embeddings of its cues, and a reading's weights are the sum of
// those of its tag's parts. `vaux/tagging/cues.py` says what these are.
#pragma once

#include <cmath>

#include "network.hpp"
#include "words.hpp"

namespace vaux {

using Levels = uint64_t; // two bits for each reading of a token; 0 is best

class Ranker {
public:
  // `classes` has for each lemma the lists that it is in, separated by commas.
  Ranker(const Network& network, const ByText<std::string>& classes, const Characters& characters,
         Host& host, bool uses_vectors)
      : network_(network), classes_(classes), characters_(characters), host_(host),
        layers_(network, uses_vectors) {}

  size_t bytes() const {
    return arena_.bytes() + bytes_of(known_) + by_tags_.bytes() + columns_.bytes();
  }

  std::vector<Levels> rank(const Tokens& tokens) {
    std::vector<Levels> levels(tokens.size());
    for (size_t first = 0, last = 0; first + 1 < tokens.size(); first = last) {
      last = std::min(first + BATCH, tokens.size() - 1);
      while (!tokens[last].is_boundary()) last++;
      rank({&tokens[first], last + 1 - first}, &levels[first]);
    }
    return levels;
  }

private:
  static constexpr size_t BATCH = 200; // tokens, and the rest of their sentence
  static constexpr int UNIT = 32;      // stands for a cost of 1, and for a weight of 1 in a part
  static constexpr int SPARE_COST = 1000 * UNIT;

  struct Scoring {
    const int16_t* weights;
    int bias;
  };
  struct Known {
    const uint8_t* vector = nullptr;
    const Scoring* readings = nullptr;
  };

  void rank(Span<Token> tokens, Levels* levels) {
    const size_t width = network_.width;
    layers_.vectors.resize(tokens.size() * width);
    layers_.sentences.resize(tokens.size());
    ambiguous_.clear();
    for (int row = 0, boundary = 0; row < size_of(tokens); row++) {
      const Word& word = *tokens[row].word;
      if (row + 8 < size_of(tokens)) expect(*tokens[row + 4].word), prefetch(tokens[row + 8].word);
      std::memcpy(&layers_.vectors[row * width], known(word).vector, width);
      boundary = word.number ? boundary : row;
      layers_.sentences[row] = word.number ? boundary : -1;
      if (word.readings.size() > 1) ambiguous_.push_back(row);
    }
    if (ambiguous_.empty()) return;
    auto score = [&](int row, const int8_t* values) {
      levels[row] = levels_of(*tokens[row].word, values);
    };
    layers_.run(ambiguous_, score, [&](int rows) { host_.worked(rows); });
  }

  Levels levels_of(const Word& word, const int8_t* values) {
    const int count = size_of(word.readings), hidden = network_.hidden;
    wide_.assign(values, values + hidden);
    int64_t scores[MOST_READINGS], best = INT64_MIN;
    for (int place = 0; place < count; place++) {
      const auto [weights, bias] = known_[word.number].readings[place];
      int sum = 0;
      for (int at = 0; at < hidden; at++) sum += wide_[at] * weights[at];
      best = std::max(best, scores[place] = sum + int64_t{UNIT} * bias);
    }
    Levels levels = 0;
    for (int place = 0; place < count; place++) {
      int64_t cost = best - scores[place];
      levels |= Levels((cost > 0) + (cost > 2 * UNIT * UNIT) + (cost > 4 * UNIT * UNIT))
                << 2 * place;
    }
    return levels;
  }

  void expect(const Word& word) const {
    if (word.number < size_of(known_))
      prefetch(known_[word.number].vector), prefetch(known_[word.number].readings);
  }

  const Known& known(const Word& word) {
    if (size_of(known_) <= word.number) known_.resize(word.number + 1);
    Known& own = known_[word.number];
    if (!own.vector) own = {vector_of(word.untagged ? *word.untagged : word), scorings(word)};
    return own;
  }

  void add_row(int row) {
    const char* embedding = network_.embeddings.data() + size_t{1} * row * network_.width;
    int* __restrict sums = sums_.data();
    for (int at = 0, width = network_.width; at < width; at++)
      sums[at] += static_cast<int8_t>(embedding[at]);
  }

  void add_cue(View first, View second = {}, View third = {}) {
    cue_.assign(first).append(second).append(third);
    if (int row = network_.cues.get(cue_)) add_row(row);
  }

  const uint8_t* vector_of(const Word& word) {
    start_with_tags(word);
    View form = word.form;
    add_cue("=", form), add_cue("-", tail_of(form, 2)), add_cue("-", tail_of(form, 3));
    add_cue("case", View("012").substr(word.letter_case, 1));
    if (!word.is_listed)
      add_cue("unlisted"), add_cue("-", tail_of(form, 1)), add_cue("-", tail_of(form, 4));
    if (word.is_restored) add_cue("restored"), add_cue("=", form, " restored");
    if (!all_are(characters_, form, ALPHA))
      add_cue(form.find('-', 1) != View::npos           ? "hyphen"
              : characters_[first_code(form)].is(DIGIT) ? "digit"
                                                        : "sign");
    for (const auto& own : word.readings) {
      auto is_same = [&](const auto& other) { return other.lemma_number == own.lemma_number; };
      if (std::any_of(word.readings.begin(), &own, is_same)) continue;
      add_cue("=<", own.lemma, ">");
      const std::string* listed = classes_.find(own.lemma);
      for (size_t start = 0, end = 0; listed && start <= listed->size(); start = end + 1) {
        end = std::min(listed->find(',', start), listed->size());
        add_cue(View(*listed).substr(start, end - start));
      }
    }
    uint8_t* vector = arena_.room<uint8_t>(network_.width);
    for (int at = 0; at < network_.width; at++)
      vector[at] = static_cast<uint8_t>(std::clamp(rounded(sums_[at], 2), -LIMIT, LIMIT) + LIMIT);
    return vector;
  }

  // The sums of the cues that all words with these tags share.
  void start_with_tags(const Word& word) {
    int numbers[MOST_READINGS], count = 0;
    for (const auto& reading : word.readings) numbers[count++] = reading.tag->number;
    Span<int>& sums = by_tags_[bytes_in(numbers, count)];
    sums_.assign(sums.begin(), sums.end());
    if (!sums.empty()) return;
    Names names, cues;
    for (const auto& [lemma, number, tag] : word.readings) {
      names.push_back(tag->written());
      extend(cues, {'?' + tag->category, '?' + parts_of(*tag)[1]});
    }
    for (Names* own : {&names, &cues}) {
      std::sort(own->begin(), own->end());
      own->erase(std::unique(own->begin(), own->end()), own->end());
    }
    cues.emplace_back();
    for (const auto& name : names) cues.back() += (cues.back().empty() ? '?' : ' ') + name;
    sums_.resize(network_.width);
    for (const auto& cue : cues) add_row(network_.cues.get(cue));
    sums = arena_.copy(sums_);
  }

  static Names parts_of(const Tag& tag) {
    auto with_code = [&](size_t place) {
      return tag.category + ':' + encoded(Codes(tag.codes).substr(place, 1));
    };
    Names parts{tag.category, with_code(0), tag.written() + '.'};
    for (size_t place = 1; place < tag.codes.size(); place++) parts.push_back(with_code(place));
    for (const auto& trait : tag.traits) parts.push_back(tag.category + '+' + trait);
    return parts;
  }

  // `lemma` is the part of the reading's lemma, or -1.
  Scoring column(const KnownTag& tag, int lemma) {
    return columns_.get(pair_of(tag.number, lemma), [&] {
      std::vector<int16_t> weights(network_.hidden);
      std::vector<int> rows{lemma};
      for (const auto& part : parts_of(tag)) rows.push_back(network_.parts.get(part, -1));
      rows.erase(std::remove(rows.begin(), rows.end(), -1), rows.end());
      if (rows.size() > 250)
        throw Failure("the tag " + tag.written() + " has too many codes and traits");
      int bias = 0;
      for (size_t row : rows) {
        bias += network_.part_bias[row];
        for (size_t at = 0; at < weights.size(); at++)
          weights[at] = static_cast<int16_t>(
              weights[at] + static_cast<int8_t>(network_.part_weights[row * weights.size() + at]));
      }
      return Scoring{arena_.copy(weights).begin(), bias};
    });
  }

  const Scoring* scorings(const Word& word) {
    const Span<Word::Reading> readings = word.readings;
    if (readings.size() < 2) return nullptr;
    Scoring* scorings = arena_.room<Scoring>(readings.size());
    auto count_of = [&](View lemma) { return network_.lemma_counts.get(lemma) + 0.5; };
    for (int place = 0; place < size_of(readings); place++) {
      const auto& own = readings[place];
      bool has_rival = false;
      double most = 0; // of two lemmas with one tag, the rarer starts as the less likely
      for (const auto& other : readings) {
        if (other.lemma_number == own.lemma_number) continue;
        has_rival |=
            own.tag->is_verb && other.tag->is_verb && !own.lemma.empty() && !other.lemma.empty();
        if (other.tag == own.tag)
          most = std::max(most, count_of(other.lemma) / count_of(own.lemma));
      }
      Scoring scoring = column(
          *own.tag, has_rival ? network_.parts.get('<' + std::string(own.lemma) + '>', -1) : -1);
      if (place >= size_of(readings) - word.spare)
        scoring.bias -= SPARE_COST;
      else if (most > 1)
        scoring.bias -= static_cast<int>(std::nearbyint(UNIT * std::log(most)));
      scorings[place] = scoring;
    }
    return scorings;
  }

  const Network& network_;
  const ByText<std::string>& classes_;
  const Characters& characters_;
  Host& host_;
  Layers layers_;
  Arena arena_;
  std::vector<Known> known_; // by word
  ByText<Span<int>> by_tags_;
  Memo<Scoring> columns_;
  std::vector<int> ambiguous_, sums_;
  std::vector<int16_t> wide_;
  std::string cue_;
};

} // namespace vaux
