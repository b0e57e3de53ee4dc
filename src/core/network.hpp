// The tagger's layers, in whole numbers. See `vaux/tagging/network.py`.
//
// Each layer looks at a few neighbours of a token, and through its memory at the rest of the
// sentence, and adds what it finds to the token's vector. The last one feeds the scores.
#pragma once

#include <optional>

#include "links.hpp"

namespace vaux {

struct Layer {
  Dense dense;
  std::optional<Dense> memory, output;
  int half; // of the memory's channels: so many go forward, and as many backward
};

struct Network {
  static constexpr int LONGEST_REACH = 16;

  ByText<int> cues, parts, lemma_counts;
  View embeddings, part_weights;
  std::vector<int> part_bias;
  std::vector<Layer> layers;
  std::optional<Links> links;
  int width = 0, hidden = 0; // of a word's vector, and of the last layer
  // A token's row has its vector, then what a layer has found, then what each side tells it.
  // Each part has room for a multiple of Dense::COLUMNS.
  int found_at = 0, told_at[2] = {}, row_size = 0;
  int reach = 1; // how many neighbours on each side a layer may see

  void read(Reader& reader) {
    auto rows = [&](ByText<int>& numbers) {
      size_t count = 0;
      reader.each([&] { numbers[reader.text()] = static_cast<int>(count++); });
      return count;
    };
    width = reader.between(1, 1024);
    size_t count = rows(cues);
    embeddings = reader.block();
    require(count > 0 && embeddings.size() == count * width, "the embeddings");
    const std::vector<StoredLayer> stored = reader.list([&] { return read_layer(reader); });
    require(!stored.empty(), "the layers");
    lay_out(stored);
    for (const StoredLayer& layer : stored)
      layers.push_back(layer_of(layer, &layer == &stored.back()));
    hidden = size_of(stored.back().dense.bias);
    count = rows(parts);
    part_weights = reader.block();
    part_bias = Matrix::biases(reader);
    require(part_weights.size() == count * hidden && part_bias.size() == count, "the parts");
    lemma_counts = reader.table<int>([&] { return reader.index(1 << 30); });
    reader.each([&] { links.emplace().read(reader, width); });
  }

private:
  struct StoredLayer {
    std::vector<int> offsets;
    Matrix dense, memory, output;
  };

  static StoredLayer read_layer(Reader& reader) {
    auto matrix = [&] { return Matrix::read(reader); };
    auto offset = [&] { return reader.between(-LONGEST_REACH, LONGEST_REACH); };
    return {
        .offsets = reader.list(offset), .dense = matrix(), .memory = matrix(), .output = matrix()};
  }

  void lay_out(const std::vector<StoredLayer>& stored) {
    int found = 0, half = 0;
    for (const auto& [offsets, dense, memory, output] : stored) {
      for (int offset : offsets) reach = std::max(reach, std::abs(offset));
      found = std::max({found, size_of(dense.bias), size_of(memory.bias)});
      half = std::max(half, size_of(memory.bias) / 4);
    }
    found_at = rounded_up(width, Dense::COLUMNS);
    told_at[0] = found_at + rounded_up(found, Dense::COLUMNS);
    told_at[1] = told_at[0] + rounded_up(half, Dense::COLUMNS);
    row_size = told_at[1] + rounded_up(half, Dense::COLUMNS);
  }

  Layer layer_of(const StoredLayer& stored, bool is_last) const {
    const auto& [offsets, dense, memory, output] = stored;
    const int half = size_of(memory.bias) / 4, found = size_of(dense.bias);
    require(found > 0 && memory.bias.size() % 4 == 0, "a layer");
    require(is_last || size_of(output.bias.empty() ? dense.bias : output.bias) == width, "a layer");
    std::vector<Dense::Inputs> inputs;
    for (int offset : offsets)
      inputs.push_back({.offset = offset * row_size, .count = width, .is_signed = true});
    for (int side : told_at) inputs.push_back({.offset = side, .count = half, .is_signed = false});
    const Dense::Inputs from_vector{.offset = 0, .count = width, .is_signed = true};
    const Dense::Inputs from_found{.offset = found_at, .count = found, .is_signed = false};
    const Dense::Outputs to_vector{.offset = 0, .are_added = true};
    const Dense::Outputs to_found{.offset = found_at, .are_added = false};
    Layer layer{.dense = Dense(dense.weights, dense.bias, inputs, to_found),
                .memory = {},
                .output = {},
                .half = half};
    if (half) layer.memory = Dense(memory.weights, memory.bias, {from_vector}, to_found);
    if (!output.bias.empty() && !is_last)
      layer.output = Dense(output.weights, output.bias, {from_found}, to_vector);
    return layer;
  }
};

} // namespace vaux
