// Ranking, first half: the tagger's layers, in whole numbers. See `vaux/tagging/network.py`.
//
// Each layer looks at a few neighbours of a token, and through its memory at the rest of the
// sentence, and adds what it finds to the token's vector. The last one feeds the scores.
#pragma once

#include <optional>

#include "dense.hpp"

namespace vaux {

struct Layer {
  std::vector<int> offsets;
  Dense dense;
  std::optional<Dense> memory, output;
};

struct Network {
  ByText<int> cues, parts, lemma_counts;
  View embeddings, part_weights;
  std::vector<int> part_bias;
  std::vector<Layer> layers;
  int width = 0, hidden = 0; // of a word's vector, and of the last layer

  void read(Reader& reader) {
    auto biases = [&] { return reader.list([&] { return reader.between(-(1 << 16), 1 << 16); }); };
    auto dense = [&](bool is_rectified) {
      std::optional<Dense> own;
      reader.each([&] { own = Dense{reader.block(), biases(), is_rectified}; });
      return own;
    };
    auto rows = [&](ByText<int>& numbers) {
      size_t count = 0;
      reader.each([&] { numbers[reader.text()] = static_cast<int>(count++); });
      return count;
    };
    width = hidden = reader.between(1, 1024);
    size_t count = rows(cues);
    embeddings = reader.block();
    require(count > 0 && embeddings.size() == count * width, "the embeddings");
    reader.each([&] {
      auto offsets = reader.list([&] { return reader.between(-1024, 1024); });
      std::optional<Dense> own = dense(true), memory = dense(true), output = dense(false);
      require(own && hidden == width && own->outputs <= 1024 && offsets.size() <= 1024, "a layer");
      require(!memory || (memory->inputs == width && memory->outputs % 4 == 0), "a memory");
      require(own->inputs == size_of(offsets) * width + (memory ? memory->outputs / 2 : 0),
              "a layer");
      require(!output || (output->inputs == own->outputs && output->outputs == width), "a layer");
      hidden = output ? width : own->outputs;
      layers.push_back({offsets, *own, memory, output});
    });
    count = rows(parts);
    part_weights = reader.block();
    part_bias = biases();
    require(!layers.empty() && layers.back().dense.outputs == hidden, "the last layer");
    require(part_weights.size() == count * hidden && part_bias.size() == count, "the parts");
    lemma_counts = reader.table<int>([&] { return reader.index(1 << 30); });
  }
};

// Runs the layers over some whole sentences. Row 0 and the last row are boundaries.
class Layers {
public:
  std::vector<uint8_t> vectors; // a row for each token, with LIMIT added
  std::vector<int> sentences;   // for each token, the row of the boundary before it; -1 for one

  Layers(const Network& network, bool uses_vectors)
      : network_(network), uses_vectors_(uses_vectors) {}

  // Calls `score(row, values)` with the last layer's values at each of these rows.
  template <class Score, class Worked>
  void run(const std::vector<int>& wanted, Score score, Worked worked) {
    const int width = network_.width;
    all_.resize(sentences.size());
    for (int row = 0; row < size_of(all_); row++) all_[row] = row;
    for (const Layer& layer : network_.layers) {
      bool is_last = &layer == &network_.layers.back();
      if (layer.memory) recall(*layer.memory);
      if (!is_last) changed_.resize(vectors.size());
      in_blocks(is_last ? wanted : all_, [&](Span<int> rows) {
        const Dense* dense = &layer.dense;
        apply(*dense, rows, [&](int row, uint8_t* inputs) { gather(layer, row, inputs); });

        if (layer.output && !is_last) {
          const int8_t* next = found_.data();
          apply(*layer.output, rows, [&](int, uint8_t* inputs) {
            shifted(next, inputs, dense->outputs);
            next += dense->width();
          });
          dense = &*layer.output;
        }
        const int8_t* found = found_.data();
        for (size_t row : rows) {
          is_last ? score(static_cast<int>(row), found)
                  : add(&vectors[row * width], found, &changed_[row * width], width);
          found += dense->width();
        }
        worked(size_of(rows));
      });
      if (!is_last) vectors.swap(changed_);
    }
  }

private:
  static constexpr size_t BLOCK = 48; // rows at a time, which stay in the processor's first cache

  template <class Visit> static void in_blocks(const std::vector<int>& rows, Visit visit) {
    for (size_t first = 0; first < rows.size(); first += BLOCK)
      visit(Span(&rows[first], std::min(BLOCK, rows.size() - first)));
  }

  // Rows are short, so a call of memcpy would cost more than the copying.
  static void copy(uint8_t* to, const uint8_t* from, size_t count) {
    size_t at = 0;
    for (; at + 16 <= count; at += 16) std::memcpy(to + at, from + at, 16);
    for (; at < count; at++) to[at] = from[at];
  }

  static void shifted(const int8_t* __restrict values, uint8_t* __restrict inputs, int count) {
    for (int at = 0; at < count; at++) inputs[at] = static_cast<uint8_t>(values[at] + LIMIT);
  }

  static void add(const uint8_t* __restrict old, const int8_t* __restrict change,
                  uint8_t* __restrict sum, int count) {
    for (int at = 0; at < count; at++)
      sum[at] = static_cast<uint8_t>(std::min<int16_t>(
          std::max<int16_t>(static_cast<int16_t>(old[at] + change[at]), 0), 2 * LIMIT));
  }

  // Leaves the results in `found_`.
  template <class Fill> void apply(const Dense& dense, Span<int> rows, Fill fill) {
    size_t count = rounded_up(size_of(rows), Dense::ROWS);
    if (inputs_.size() < count * dense.stride()) inputs_.resize(count * dense.stride());
    for (size_t at = 0; at < rows.size(); at++) fill(rows[at], &inputs_[at * dense.stride()]);
    if (found_.size() < count * dense.width()) found_.resize(count * dense.width());
    dense.apply(inputs_.data(), size_of(rows), found_.data(), uses_vectors_);
  }

  void gather(const Layer& layer, int row, uint8_t* inputs) const {
    const size_t width = network_.width;
    for (int offset : layer.offsets) {
      int other = row + offset;
      bool is_seen = sentences[row] >= 0 && 0 <= other && other < size_of(sentences) &&
                     sentences[other] == sentences[row];
      copy(inputs, &vectors[(is_seen ? other : 0) * width], width);
      inputs += width;
    }
    if (size_t channels = layer.memory ? layer.memory->outputs / 2 : 0)
      copy(inputs, &recalled_[row * channels], channels);
  }

  static void carry(const int8_t* __restrict marks, const int8_t* __restrict fades,
                    const uint8_t* __restrict arriving, uint8_t* __restrict leaving, int count) {
    for (int at = 0; at < count; at++) { // memory = max(memory - 1 - fade, mark)
      auto faded = static_cast<uint8_t>(
          std::max<uint8_t>(arriving[at], static_cast<uint8_t>(fades[at] + 1)) - (fades[at] + 1));
      leaving[at] = std::max(faded, static_cast<uint8_t>(marks[at] + LIMIT));
    }
  }

  // What each token is told of those before it, and in the other channels of those after it.
  void recall(const Dense& memory) {
    const size_t channels = memory.outputs / 2, half = channels / 2, count = sentences.size();
    const size_t width = network_.width, step = memory.width();
    signals_.resize(count * step);
    in_blocks(all_, [&](Span<int> rows) {
      apply(memory, rows,
            [&](int row, uint8_t* inputs) { copy(inputs, &vectors[row * width], width); });
      std::memcpy(&signals_[rows[0] * step], found_.data(), rows.size() * step);
    });
    recalled_.assign(count * channels, LIMIT);
    auto hand_on = [&](size_t from, size_t to, size_t first) {
      if (sentences[from] < 0 || sentences[to] < 0) return;
      const int8_t* marks = &signals_[from * step + first];
      carry(marks, marks + channels, &recalled_[from * channels + first],
            &recalled_[to * channels + first], static_cast<int>(half));
    };
    for (size_t row = 1; row < count; row++) {
      hand_on(row - 1, row, 0);
      hand_on(count - row, count - row - 1, half);
    }
  }

  const Network& network_;
  bool uses_vectors_;
  std::vector<int> all_;
  std::vector<uint8_t> changed_, inputs_, recalled_;
  std::vector<int8_t> found_, signals_;
};

} // namespace vaux
