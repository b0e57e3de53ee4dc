// One layer of the tagger: many rows of 7-bit inputs times a matrix of 8-bit weights.
//
// Three loops give the same whole numbers. AVX2 is fastest at adding in 16 bits, so the inputs are
// cut into stretches over which the weights themselves prove that no sum can leave that range.
#pragma once

#include <cstdlib>

#include "image.hpp"

#if defined(__x86_64__) || defined(_M_X64)
#define VAUX_AVX2
#include <immintrin.h>
#if defined(__GNUC__)
#define VAUX_WITH_AVX2 __attribute__((target("avx2")))
#else
#include <intrin.h>
#define VAUX_WITH_AVX2
#endif
#elif defined(__aarch64__) || defined(_M_ARM64)
#define VAUX_NEON
#include <arm_neon.h>
#endif

namespace vaux {

#if defined(VAUX_AVX2)
constexpr const char* VECTORS = "AVX2";
#else
constexpr const char* VECTORS = "NEON";
#endif

constexpr int LIMIT = 63; // of an activation. Inputs are held as bytes, with this much added.

inline int rounded_up(int count, int step) { return (count + step - 1) / step * step; }

// Divides by 2**shift, with halves going to the even number.
inline int rounded(int value, int shift) {
  return (value + (1 << (shift - 1)) - 1 + (value >> shift & 1)) >> shift;
}

inline bool has_vectors() {
#if defined(VAUX_AVX2) && defined(__GNUC__)
  return __builtin_cpu_supports("avx2");
#elif defined(VAUX_AVX2)
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  return (basic[2] >> 27 & 1) && (_xgetbv(0) & 6) == 6 && (extended[1] >> 5 & 1);
#elif defined(VAUX_NEON)
  return true;
#else
  return false;
#endif
}

class Dense {
public:
  static constexpr int ROWS = 4, COLUMNS = 16; // of a tile, which is computed at once

  int inputs = 0, outputs = 0;

  Dense() = default;

  // `weights` has a row for each input. A sum is divided by 128, and the bias is added to that.
  Dense(View weights, const std::vector<int>& bias, bool is_rectified)
      : outputs(size_of(bias)), least_(is_rectified ? 0 : INT8_MIN),
        most_(is_rectified ? LIMIT : INT8_MAX) {
    require(outputs > 0 && weights.size() % outputs == 0 && weights.size() / outputs <= 1 << 14,
            "a layer");
    inputs = static_cast<int>(weights.size() / outputs);
    quads_ = rounded_up(inputs, 4) / 4;
    weights_.resize(size_t{4} * quads_ * width());
    start_.resize(width());
    for (int output = 0; output < outputs; output++) {
      start_[output] = 128 * bias[output];
      for (int input = 0; input < inputs; input++)
        weights_[place(input / 4, output) + input % 4] =
            static_cast<int8_t>(weights[size_t{1} * input * outputs + output]);
    }
    for (int first = 0; first < width(); first += COLUMNS) plan_stretches(first);
  }

  int stride() const { return 4 * quads_; }                  // of a row of inputs
  int width() const { return rounded_up(outputs, COLUMNS); } // of a row of results

  // Both arrays have room for a multiple of ROWS. Results are cut to -128 to 127, or to 0 to LIMIT.
  void apply(const uint8_t* rows, int count, int8_t* results, bool uses_vectors) const {
    for (int first = 0; first < width(); first += COLUMNS)
      for (int row = 0; row < count; row += ROWS) {
        const uint8_t* from = rows + size_t{1} * row * stride();
        int8_t* to = results + size_t{1} * row * width() + first;
        uses_vectors ? vector_tile(from, first, to) : portable_tile(from, first, to);
      }
  }

private:
  // For each column, its sums over the first and the second two inputs of each quad.
  struct Stretch {
    int end;
    int16_t start[2 * COLUMNS]; // takes off what was added to the inputs, modulo 2**16
  };

  // The weights lie tile by tile, then quad by quad of inputs, then column by column.
  size_t place(int quad, int column) const {
    return ((size_t{1} * (column / COLUMNS) * quads_ + quad) * COLUMNS + column % COLUMNS) * 4;
  }

  void plan_stretches(int first) {
    auto& stretches = stretches_.emplace_back();
    int bounds[2 * COLUMNS] = {};
    for (int quad = 0; quad < quads_; quad++) {
      const int8_t* own = &weights_[place(quad, first)];
      auto size = [&](int lane) {
        return LIMIT * (std::abs(own[2 * lane]) + std::abs(own[2 * lane + 1]));
      };
      bool is_full = quad == 0;
      for (int lane = 0; lane < 2 * COLUMNS; lane++)
        is_full |= bounds[lane] + size(lane) > INT16_MAX;
      if (is_full) stretches.push_back({});
      stretches.back().end = quad + 1;
      for (int lane = 0; lane < 2 * COLUMNS; lane++) {
        bounds[lane] = (is_full ? 0 : bounds[lane]) + size(lane);
        int16_t& start = stretches.back().start[lane];
        start = static_cast<int16_t>(start - LIMIT * (own[2 * lane] + own[2 * lane + 1]));
      }
    }
  }

  void portable_tile(const uint8_t* rows, int first, int8_t* results) const {
    for (int row = 0; row < ROWS; row++) {
      int sums[4 * COLUMNS] = {};
      for (int quad = 0; quad < quads_; quad++) {
        const uint8_t* own = rows + row * stride() + 4 * quad;
        const int8_t* weights = &weights_[place(quad, first)];
        for (int column = 0; column < 4 * COLUMNS; column += 4)
          for (int at = 0; at < 4; at++)
            sums[column + at] += static_cast<int16_t>((own[at] - LIMIT) * weights[column + at]);
      }
      for (int column = 0; column < COLUMNS; column++) {
        const int* own = sums + 4 * column;
        results[row * width() + column] =
            finished(own[0] + own[1] + own[2] + own[3], first + column);
      }
    }
  }

  int8_t finished(int sum, int column) const {
    return static_cast<int8_t>(std::clamp(rounded(sum + start_[column], 7), least_, most_));
  }

#if defined(VAUX_AVX2)
  VAUX_WITH_AVX2 static __m256i load(const void* bytes) {
    return _mm256_loadu_si256(static_cast<const __m256i*>(bytes));
  }

  VAUX_WITH_AVX2 static __m256i divided(__m256i sums) {
    __m256i odd = _mm256_and_si256(_mm256_srli_epi32(sums, 7), _mm256_set1_epi32(1));
    return _mm256_srai_epi32(_mm256_add_epi32(_mm256_add_epi32(sums, odd), _mm256_set1_epi32(63)),
                             7);
  }

  VAUX_WITH_AVX2 void vector_tile(const uint8_t* rows, int first, int8_t* results) const {
    __m256i sums[ROWS][2], parts[ROWS][2];
    for (auto& row : sums) row[0] = load(&start_[first]), row[1] = load(&start_[first + 8]);
    const int8_t* weights = weights_.data() + place(0, first);
    const size_t step = stride();
    size_t quad = 0;
    for (const Stretch& stretch : stretches_[first / COLUMNS]) {
      for (auto& row : parts) row[0] = load(stretch.start), row[1] = load(stretch.start + 16);
      for (const size_t end = stretch.end; quad < end; quad++) {
        __m256i left = load(weights + 64 * quad), right = load(weights + 64 * quad + 32);
        for (int row = 0; row < ROWS; row++) {
          int32_t four;
          std::memcpy(&four, rows + row * step + 4 * quad, 4);
          __m256i own = _mm256_set1_epi32(four);
          parts[row][0] = _mm256_add_epi16(parts[row][0], _mm256_maddubs_epi16(own, left));
          parts[row][1] = _mm256_add_epi16(parts[row][1], _mm256_maddubs_epi16(own, right));
        }
      }
      for (int row = 0; row < ROWS; row++)
        for (int half = 0; half < 2; half++)
          sums[row][half] = _mm256_add_epi32(
              sums[row][half], _mm256_madd_epi16(parts[row][half], _mm256_set1_epi16(1)));
    }
    for (int row = 0; row < ROWS; row++) {
      __m256i words = _mm256_permute4x64_epi64(
          _mm256_packs_epi32(divided(sums[row][0]), divided(sums[row][1])), 0xD8);
      __m128i bytes =
          _mm_packs_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1));
      bytes = _mm_max_epi8(bytes, _mm_set1_epi8(static_cast<char>(least_)));
      bytes = _mm_min_epi8(bytes, _mm_set1_epi8(static_cast<char>(most_)));
      _mm_storeu_si128(reinterpret_cast<__m128i*>(results + row * width()), bytes);
    }
  }
#elif defined(VAUX_NEON)
  void vector_tile(const uint8_t* rows, int first, int8_t* results) const {
    for (int row = 0; row < ROWS; row++) {
      int32x4_t sums[COLUMNS / 2] = {}; // each has two columns, in two halves
      for (int quad = 0; quad < quads_; quad++) {
        uint32_t four;
        std::memcpy(&four, rows + row * stride() + 4 * quad, 4);
        int8x8_t own = vsub_s8(vreinterpret_s8_u32(vdup_n_u32(four)), vdup_n_s8(LIMIT));
        const int8_t* weights = &weights_[place(quad, first)];
        for (int pair = 0; pair < COLUMNS / 2; pair++)
          sums[pair] = vpadalq_s16(sums[pair], vmull_s8(own, vld1_s8(weights + 8 * pair)));
      }
      int32_t whole[COLUMNS];
      for (int pair = 0; pair < COLUMNS / 2; pair += 2)
        vst1q_s32(whole + 2 * pair, vpaddq_s32(sums[pair], sums[pair + 1]));
      for (int column = 0; column < COLUMNS; column++)
        results[row * width() + column] = finished(whole[column], first + column);
    }
  }
#else
  void vector_tile(const uint8_t* rows, int first, int8_t* results) const {
    portable_tile(rows, first, results);
  }
#endif

  int least_ = 0, most_ = 0, quads_ = 0;
  std::vector<int8_t> weights_;
  std::vector<int32_t> start_;
  std::vector<std::vector<Stretch>> stretches_; // by tile
};

} // namespace vaux
