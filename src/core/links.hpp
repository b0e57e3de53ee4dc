// The layers that link a verb to its arguments. See `vaux/tagging/links.py`.
#pragma once

#include <array>
#include <optional>

#include "dense.hpp"

namespace vaux {

struct Matrix { // as a tagger stores it
  View weights;
  std::vector<int> bias; // empty if there is no such matrix

  static std::vector<int> biases(Reader& reader) {
    return reader.list([&] { return reader.between(-(1 << 16), 1 << 16); });
  }

  static Matrix read(Reader& reader) {
    Matrix stored;
    reader.each([&] { stored = {.weights = reader.block(), .bias = biases(reader)}; });
    require(stored.bias.size() <= 1024, "a layer");
    return stored;
  }
};

enum class Pointing { SUBJECT, OBJECT, AGENT, LEFT, RIGHT, ANTECEDENT };

// A token's row has its vector, the states of each layer, and room for a step's signals, which the
// pointers' queries and keys take in the end. All have LIMIT added.
struct Links {
  static constexpr int LONGEST = 120, FARTHEST = 16;
  static constexpr View NAMES[] = {"subject", "object", "agent", "left", "right", "antecedent"};

  struct Direction {
    Dense dense;
    int width, states_at;
    bool is_backward;
  };
  struct Projection {
    Dense dense;
    int width, offset;
  };
  struct Pointer {
    Projection queries, keys;
    std::vector<int> by_distance;
  };

  std::vector<Direction> directions;
  std::vector<Pointer> pointers; // by `Pointing`
  int signals_at = 0, row_size = 0;

  void read(Reader& reader, int vector_width) {
    const std::vector<Matrix> sides = reader.list([&] { return Matrix::read(reader); });
    require(sides.size() % 2 == 0 && sides.size() <= 32, "the links");
    ByText<Stored> named = reader.table<Stored>([&] { return read_pointer(reader); });
    lay_out(vector_width, sides, named);
    std::vector<Dense::Inputs> below{{.offset = 0, .count = vector_width, .is_signed = true}},
        level;
    int at = room(vector_width);
    for (const auto& [weights, bias] : sides) {
      const int width = size_of(bias) / 3;
      const bool is_backward = directions.size() % 2;
      require(width > 0 && bias.size() % 3 == 0, "the links");
      std::vector<Dense::Inputs> inputs = below;
      inputs.push_back(
          {.offset = at + (is_backward ? row_size : -row_size), .count = width, .is_signed = true});
      directions.push_back({.dense = Dense(weights, bias, inputs, signed_at(signals_at)),
                            .width = width,
                            .states_at = at,
                            .is_backward = is_backward});
      level.push_back({.offset = at, .count = width, .is_signed = true});
      if (is_backward) below = std::exchange(level, {});
      at += room(width);
    }
    for (View name : NAMES) {
      const auto& [matrix, by_distance] = *named.find(name);
      const int width = size_of(matrix.bias) / 2;
      pointers.push_back({.queries = part_of(matrix, 0, width, below, at),
                          .keys = part_of(matrix, width, width, below, at + room(width)),
                          .by_distance = by_distance});
      at += 2 * room(width);
    }
  }

private:
  struct Stored {
    Matrix projection;
    std::vector<int> by_distance;
  };

  static int room(int count) { return rounded_up(count, Dense::COLUMNS); }
  static Dense::Outputs signed_at(int offset) { return {.offset = offset, .are_added = true}; }

  // Some of a matrix's outputs.
  static Projection part_of(const Matrix& matrix, int first, int count,
                            const std::vector<Dense::Inputs>& inputs, int to) {
    std::string weights;
    for (size_t at = first; at < matrix.weights.size(); at += matrix.bias.size())
      weights += matrix.weights.substr(at, count);
    const auto bias = matrix.bias.begin() + first;
    return {.dense = Dense(weights, {bias, bias + count}, inputs, signed_at(to)),
            .width = count,
            .offset = to};
  }

  static Stored read_pointer(Reader& reader) {
    Stored stored;
    reader.record([&] {
      stored = {.projection = Matrix::read(reader), .by_distance = Matrix::biases(reader)};
    });
    const size_t outputs = stored.projection.bias.size();
    require(outputs && outputs % 2 == 0 && stored.by_distance.size() == 2 * FARTHEST + 1, "a link");
    return stored;
  }

  void lay_out(int vector_width, const std::vector<Matrix>& sides, const ByText<Stored>& named) {
    int signals = 0, projections = 0;
    signals_at = room(vector_width);
    for (const Matrix& side : sides) {
      signals_at += room(size_of(side.bias) / 3);
      signals = std::max(signals, room(size_of(side.bias)));
    }
    for (View name : NAMES) {
      require(named.find(name), "a link");
      projections += 2 * room(size_of(named.find(name)->projection.bias) / 2);
    }
    row_size = signals_at + std::max(signals, projections);
  }
};

} // namespace vaux
