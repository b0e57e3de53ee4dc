// Holds both loops of a layer against plain arithmetic, on weights of every size. It needs no
// Python, so it can be built for another processor and run in an emulator.
#include <cmath>
#include <cstdio>
#include <random>

#include "dense.hpp"

using namespace vaux;

int main() {
  std::mt19937 lots(0);
  auto between = [&](int least, int most) {
    return least + static_cast<int>(lots() % (most - least + 1));
  };
  int wrong = 0, inside = 0;
  for (int round = 0; round < 300; round++) {
    const int inputs = between(1, 300), outputs = between(1, 70), size = 1 << between(1, 7);
    const bool is_extreme = round % 3 == 0, is_rectified = round % 2;
    std::string weights(inputs * outputs, 0);
    for (size_t at = 0; at < weights.size(); at++) // the halves cancel, after the largest sums
      weights[at] = static_cast<char>(!is_extreme               ? between(-size, size - 1)
                                      : 2 * at < weights.size() ? 1 - size
                                                                : size - 1);
    std::vector<int> bias(outputs);
    for (int& own : bias) own = between(-60, 60);
    Dense dense(weights, bias, is_rectified);
    std::vector<uint8_t> rows(Dense::ROWS * dense.stride());
    for (uint8_t& own : rows)
      own = static_cast<uint8_t>(is_extreme ? 2 * LIMIT - between(0, 1) : between(0, 2 * LIMIT));
    for (bool uses_vectors : {false, has_vectors()}) {
      std::vector<int8_t> results(Dense::ROWS * dense.width());
      dense.apply(rows.data(), Dense::ROWS, results.data(), uses_vectors);
      for (int row = 0; row < Dense::ROWS; row++)
        for (int output = 0; output < outputs; output++) {
          double sum = bias[output], least = is_rectified ? 0 : -128,
                 most = is_rectified ? LIMIT : 127;
          for (int at = 0; at < inputs; at++)
            sum += (rows[row * dense.stride() + at] - LIMIT) *
                   static_cast<int8_t>(weights[at * outputs + output]) / 128.0;
          wrong +=
              results[row * dense.width() + output] != std::clamp(std::nearbyint(sum), least, most);
          inside += least < sum && sum < most;
        }
    }
  }
  std::printf("%s %d %d\n", has_vectors() ? VECTORS : "portable", wrong, inside);
}
