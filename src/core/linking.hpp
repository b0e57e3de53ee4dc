// Linking: running the layers of `links.hpp` over some sentences side by side.
#pragma once

#include "layers.hpp"
#include "words.hpp"

namespace vaux {

struct Positions { // of tokens in a text
  int first, end;

  int size() const { return end - first; }
};

class Linker {
public:
  static constexpr size_t BATCH = 4 * Dense::ROWS; // sentences

  Linker(const Network& network, const Tokens& tokens, Instructions instructions)
      : network_(network), links_(*network.links), tokens_(tokens), layers_(network, instructions),
        instructions_(instructions) {}

  // The sentences come longest first. Between their rows stands one for a boundary.
  void read(Span<Positions> sentences) {
    size_t count = 0;
    for (Positions sentence : sentences) count += sentence.size();
    read_vectors(sentences, count);
    sheet_.resize(std::max(sheet_.size(), (count + sentences.size() + 4) * links_.row_size));
    spare_ = &sheet_[links_.row_size];
    firsts_.clear();
    rows_.clear();
    uint8_t* row = spare_ + links_.row_size;
    auto add_boundary = [&] {
      std::fill_n(row, links_.signals_at, LIMIT);
      row += links_.row_size;
    };
    add_boundary();
    for (Positions sentence : sentences) {
      firsts_.push_back(rows_.size());
      for (int place = 0; place < sentence.size(); place++, row += links_.row_size) {
        std::copy_n(layers_.vector(rows_.size()), network_.width, row);
        rows_.push_back(row);
      }
      add_boundary();
    }
    for (const Links::Direction& direction : links_.directions) run(direction, sentences);
    while (rows_.size() % Dense::ROWS) rows_.push_back(spare_);
    projected_.assign(rows_.size() / Dense::ROWS, {});
  }

  // For a place in one of the sentences that were read, and each of some others.
  Span<int> scores(Pointing kind, size_t sentence, int from, int first, int end) {
    const auto number = static_cast<size_t>(kind);
    const Links::Pointer& pointer = links_.pointers[number];
    const size_t start = firsts_[sentence];
    project(pointer.queries, 2 * number, start + from, start + from + 1);
    project(pointer.keys, 2 * number + 1, start + first, start + end);
    const uint8_t* query = rows_[start + from] + pointer.queries.offset;
    const int width = pointer.queries.width;
    query_.resize(rounded_up(width, Dense::COLUMNS));
    std::fill(query_.begin() + width, query_.end(), 0);
    int excess = 0; // since the keys have LIMIT added
    for (int at = 0; at < width; at++)
      excess += LIMIT * (query_[at] = static_cast<int16_t>(query[at] - LIMIT));
    scores_.clear();
    for (int to = first; to < end; to++) {
      const int distance = std::clamp(to - from, -Links::FARTHEST, Links::FARTHEST);
      const uint8_t* key = rows_[start + to] + pointer.keys.offset;
      scores_.push_back(dot(key, query_.data(), size_of(query_), instructions_) - excess +
                        pointer.by_distance[distance + Links::FARTHEST]);
    }
    return scores_;
  }

private:
  void read_vectors(Span<Positions> sentences, size_t count) {
    layers_.start(count, sentences.size(), tokens_[0].word->vector);
    for (Positions sentence : sentences) {
      for (int at = sentence.first; at < sentence.end; at++)
        layers_.add(tokens_[at].word->vector, false);
      layers_.end_sentence();
    }
    layers_.run([](int) {});
  }

  // Few tokens ask, and not all can be chosen, so a tile is projected only when it is needed.
  void project(const Links::Projection& projection, size_t number, size_t first, size_t end) {
    for (size_t tile = first / Dense::ROWS; tile * Dense::ROWS < end; tile++) {
      if (std::exchange(projected_[tile][number], true)) continue;
      const Span<uint8_t*> rows(&rows_[tile * Dense::ROWS], Dense::ROWS);
      for (uint8_t* row : rows) set_to_zero(row + projection.offset, projection.width);
      projection.dense.apply(rows, instructions_);
    }
  }

  // Rows are short, so a call of memset would cost more than the filling.
  static void set_to_zero(uint8_t* values, int count) {
    static constexpr auto ZEROS = [] {
      std::array<uint8_t, Dense::COLUMNS> zeros{};
      zeros.fill(LIMIT);
      return zeros;
    }();
    for (int at = 0; at < count; at += Dense::COLUMNS)
      std::memcpy(values + at, &ZEROS, sizeof ZEROS);
  }

  void run(const Links::Direction& direction, Span<Positions> sentences) {
    const int width = direction.width;
    cells_.assign(sentences.size() * width, 0);
    for (int step = 0; step < sentences[0].size(); step++) {
      step_rows_.clear();
      for (size_t number = 0; number < sentences.size() && step < sentences[number].size();
           number++) {
        const int place = direction.is_backward ? sentences[number].size() - 1 - step : step;
        step_rows_.push_back(rows_[firsts_[number] + place]);
        set_to_zero(step_rows_.back() + links_.signals_at, 3 * width);
      }
      const size_t count = step_rows_.size();
      while (step_rows_.size() % Dense::ROWS) step_rows_.push_back(spare_);
      direction.dense.apply(step_rows_, instructions_);
      widened(instructions_, [&] {
        for (size_t number = 0; number < count; number++)
          update(step_rows_[number] + links_.signals_at, width, &cells_[number * width],
                 step_rows_[number] + direction.states_at);
      });
    }
  }

  // A gate is its signal and 64, in 128ths. A cell is 128 times as fine as a state.
  static void update(const uint8_t* __restrict signals, int width, int* __restrict cells,
                     uint8_t* __restrict states) {
    for (int at = 0; at < width; at++) {
      const int candidate = signals[at] - LIMIT;
      const int taking = signals[width + at] + 1, giving = signals[2 * width + at] + 1;
      cells[at] += ((128 * candidate - cells[at]) * taking + 64) >> 7;
      states[at] = static_cast<uint8_t>(((cells[at] * giving + 8192) >> 14) + LIMIT);
    }
  }

  const Network& network_;
  const Links& links_;
  const Tokens& tokens_;
  Layers layers_;
  Instructions instructions_;
  std::vector<uint8_t> sheet_;
  uint8_t* spare_ = nullptr; // fills a tile
  std::vector<uint8_t*> rows_, step_rows_;
  std::vector<size_t> firsts_; // of each sentence, among `rows_`
  std::vector<std::array<bool, 2 * std::size(Links::NAMES)>> projected_; // for each tile of rows
  std::vector<int> cells_, scores_;
  std::vector<int16_t> query_;
};

} // namespace vaux
