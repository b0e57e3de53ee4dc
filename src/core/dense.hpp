// One layer of the tagger: many rows of 7-bit inputs times a matrix of 8-bit weights.
//
// It reads its inputs where they lie, in a token's row and its neighbours', and writes into that
// row. Three loops give the same whole numbers. AVX2 is fastest at adding in 16 bits, so the inputs
// are cut into stretches over which the weights themselves prove that no sum can leave that range.
#pragma once

#include <cstdlib>

#include "image.hpp"

#if defined(__x86_64__) || defined(_M_X64)
#define VAUX_AVX2
#include <immintrin.h>
#if defined(__GNUC__)
#include <cpuid.h>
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

// Of an activation. One that may be negative is held with this much added.
constexpr int LIMIT = 63;

inline int rounded_up(int count, int step) { return (count + step - 1) / step * step; }

// Divides by 2**shift, with halves going to the even number.
inline int rounded(int value, int shift) {
  return (value + (1 << (shift - 1)) - 1 + (value >> shift & 1)) >> shift;
}

// AVX2 needs a processor that has it, and a system that saves its registers.
inline bool has_vectors() {
#if defined(VAUX_AVX2) && defined(__GNUC__)
  // `__builtin_cpu_supports` depends on the compiler's own library, and says no with Zig's.
  unsigned a, b, c, d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return false;
  asm volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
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

#if defined(VAUX_AVX2)
VAUX_WITH_AVX2 inline int vector_dot(const uint8_t* values, const int16_t* weights, int count) {
  __m256i sums = _mm256_setzero_si256();
  for (int at = 0; at < count; at += 16) {
    const __m256i widened = _mm256_cvtepu8_epi16(loaded<__m128i>(values + at));
    sums = _mm256_add_epi32(
        sums, _mm256_madd_epi16(
                  widened, _mm256_loadu_si256(reinterpret_cast<const __m256i*>(weights + at))));
  }
  __m128i half = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
  half = _mm_add_epi32(half, _mm_unpackhi_epi64(half, half));
  return _mm_cvtsi128_si32(_mm_add_epi32(half, _mm_srli_si128(half, 4)));
}
#endif

// `count` is a multiple of 16.
inline int dot(const uint8_t* values, const int16_t* weights, int count,
               [[maybe_unused]] bool uses_vectors) {
#if defined(VAUX_AVX2)
  if (uses_vectors) return vector_dot(values, weights, count);
#endif
  int sum = 0;
  for (int at = 0; at < count; at++) sum += values[at] * weights[at];
  return sum;
}

class Dense {
public:
  static constexpr int ROWS = 6, COLUMNS = 16; // of a tile, which is computed at once

  // They lie side by side. Up to 3 bytes after them are read, and count for nothing.
  struct Inputs {
    int offset; // from the start of a row
    int count;
    bool is_signed;
  };

  // Results are cut to 0 to LIMIT, or else are added to signed activations.
  struct Outputs {
    int offset; // there is room for a multiple of COLUMNS
    bool are_added;
  };

  // `weights` has a row for each input. A sum is divided by 128, and the bias is added to that.
  Dense(View weights, const std::vector<int>& bias, const std::vector<Inputs>& inputs, Outputs to)
      : to_(to), tiles_(rounded_up(size_of(bias), COLUMNS) / COLUMNS) {
    size_t count = 0;
    for (const Inputs& run : inputs) {
      for (int at = 0; at < run.count; at += 4) {
        quads_.push_back(run.offset + at);
        tops_.push_back(run.is_signed ? 2 * LIMIT : LIMIT);
      }
      count += run.count;
    }
    require(0 < count && count <= 1 << 14 && weights.size() == count * bias.size(), "a layer");
    for (Tile& tile : tiles_) tile.weights.resize(quads_.size());
    for (size_t output = 0; output < bias.size(); output++) {
      Tile& tile = tiles_[output / COLUMNS];
      int& start = tile.start[output % COLUMNS] = 128 * bias[output];
      size_t input = 0, quad = 0;
      for (const Inputs& run : inputs) {
        for (int at = 0; at < run.count; at++) {
          const auto weight = static_cast<int8_t>(weights[input++ * bias.size() + output]);
          tile.weights[quad + at / 4].of[output % COLUMNS][at % 4] = weight;
          start -= run.is_signed * LIMIT * weight;
        }
        quad += rounded_up(run.count, 4) / 4;
      }
    }
    for (Tile& tile : tiles_) plan_stretches(tile);
  }

  // Their count is a multiple of ROWS.
  void apply(Span<uint8_t*> rows, bool uses_vectors) const {
    for (uint8_t* const* first = rows.begin(); first != rows.end(); first += ROWS)
      for (int number = 0; number < size_of(tiles_); number++) {
        const int to = to_.offset + number * COLUMNS;
        uses_vectors ? vector_tile(tiles_[number], first, to)
                     : portable_tile(tiles_[number], first, to);
      }
  }

private:
  struct alignas(64) Weights { // for four inputs
    int8_t of[COLUMNS][4];
  };

  // Each column has two sums: over the first, and over the second two inputs of each quad.
  struct alignas(32) Stretch {
    int16_t start[2 * COLUMNS]; // puts the middle of a sum's range at 0, modulo 2**16
    int end;
  };

  struct Tile {
    int32_t start[COLUMNS] = {}, start_of_stretches[COLUMNS] = {};
    std::vector<Weights> weights;
    std::vector<Stretch> stretches;
  };

  void plan_stretches(Tile& tile) const {
    std::copy_n(tile.start, COLUMNS, tile.start_of_stretches);
    for (int quad = 0; quad < size_of(quads_);) {
      int ranges[2 * COLUMNS] = {}, sums[2 * COLUMNS] = {};
      for (bool has_room = true; has_room && quad < size_of(quads_); quad += has_room) {
        auto weight = [&](int lane, int at) {
          return tops_[quad] * tile.weights[quad].of[lane / 2][lane % 2 * 2 + at];
        };
        for (int lane = 0; lane < 2 * COLUMNS; lane++)
          has_room &=
              (ranges[lane] += std::abs(weight(lane, 0)) + std::abs(weight(lane, 1))) < UINT16_MAX;
        for (int lane = 0; has_room && lane < 2 * COLUMNS; lane++)
          sums[lane] += weight(lane, 0) + weight(lane, 1);
      }
      Stretch& stretch = tile.stretches.emplace_back();
      stretch.end = quad;
      for (int lane = 0; lane < 2 * COLUMNS; lane++) {
        stretch.start[lane] = static_cast<int16_t>(-sums[lane] / 2);
        tile.start_of_stretches[lane / 2] -= stretch.start[lane];
      }
    }
  }

  int most() const { return to_.are_added ? 2 * LIMIT : LIMIT; }

  void finish(const int* sums, uint8_t* results) const {
    for (int at = 0; at < COLUMNS; at++)
      results[at] = static_cast<uint8_t>(
          std::clamp(rounded(sums[at], 7) + (to_.are_added ? results[at] : 0), 0, most()));
  }

  void portable_tile(const Tile& tile, uint8_t* const* rows, int to) const {
    for (int row = 0; row < ROWS; row++) {
      int parts[COLUMNS][4] = {}, sums[COLUMNS];
      for (size_t quad = 0; quad < quads_.size(); quad++) {
        const uint8_t* inputs = rows[row] + quads_[quad];
        for (int column = 0; column < COLUMNS; column++)
          for (int at = 0; at < 4; at++)
            parts[column][at] +=
                static_cast<int16_t>(inputs[at] * tile.weights[quad].of[column][at]);
      }
      for (int at = 0; at < COLUMNS; at++)
        sums[at] = tile.start[at] + parts[at][0] + parts[at][1] + parts[at][2] + parts[at][3];
      finish(sums, rows[row] + to);
    }
  }

#if defined(VAUX_AVX2)
  VAUX_WITH_AVX2 static __m256i load(const void* bytes) {
    return _mm256_loadu_si256(static_cast<const __m256i*>(bytes));
  }

  // Given the intrinsic, GCC keeps two copies of each sum and runs out of registers.
  VAUX_WITH_AVX2 static void add(__m256i& sum, __m256i words) {
#if defined(__GNUC__)
    asm("vpaddw %1, %0, %0" : "+x"(sum) : "x"(words));
#else
    sum = _mm256_add_epi16(sum, words);
#endif
  }

  // What 16 bits cannot hold is far beyond any result.
  VAUX_WITH_AVX2 static __m256i divided(const __m256i* sums) {
    const __m256i words = _mm256_packs_epi32(sums[0], sums[1]);
    const __m256i odd = _mm256_and_si256(_mm256_srli_epi16(words, 7), _mm256_set1_epi16(1));
    return _mm256_srai_epi16(_mm256_adds_epi16(words, _mm256_add_epi16(odd, _mm256_set1_epi16(63))),
                             7);
  }

  VAUX_WITH_AVX2 void vector_tile(const Tile& tile, uint8_t* const* rows, int to) const {
    __m256i sums[ROWS][2], parts[ROWS][2];
    const int32_t* before = tile.start_of_stretches;
    size_t quad = 0, step = 0;
    for (const Stretch& stretch : tile.stretches) {
      for (auto& row : parts) {
        row[0] = load(stretch.start);
        row[1] = load(stretch.start + 16);
      }
      for (const size_t end = stretch.end; quad < end; quad++) {
        const __m256i left = load(tile.weights[quad].of), right = load(tile.weights[quad].of + 8);
        for (int row = 0; row < ROWS; row++) {
          const __m256i inputs = _mm256_set1_epi32(loaded<int32_t>(rows[row] + quads_[quad]));
          add(parts[row][0], _mm256_maddubs_epi16(inputs, left));
          add(parts[row][1], _mm256_maddubs_epi16(inputs, right));
        }
      }
      for (int row = 0; row < ROWS; row++)
        for (int half = 0; half < 2; half++)
          sums[row][half] =
              _mm256_add_epi32(load(before + row * step + 8 * half),
                               _mm256_madd_epi16(parts[row][half], _mm256_set1_epi16(1)));
      before = reinterpret_cast<const int32_t*>(sums);
      step = COLUMNS;
    }
    const bool are_added = to_.are_added;
    const __m256i top = _mm256_set1_epi8(static_cast<char>(most()));
    for (int row = 0; row < ROWS; row += 2) {
      auto *first = reinterpret_cast<__m128i*>(rows[row] + to),
           *second = reinterpret_cast<__m128i*>(rows[row + 1] + to);
      __m256i bytes = _mm256_permutevar8x32_epi32(
          _mm256_packs_epi16(divided(sums[row]), divided(sums[row + 1])),
          _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
      if (are_added)
        bytes = _mm256_adds_epi8(
            bytes, _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128(first)),
                                           _mm_loadu_si128(second), 1));
      bytes = _mm256_min_epi8(_mm256_max_epi8(bytes, _mm256_setzero_si256()), top);
      _mm_storeu_si128(first, _mm256_castsi256_si128(bytes));
      _mm_storeu_si128(second, _mm256_extracti128_si256(bytes, 1));
    }
  }
#elif defined(VAUX_NEON)
  void vector_tile(const Tile& tile, uint8_t* const* rows, int to) const {
    for (int row = 0; row < ROWS; row++) {
      int32x4_t parts[COLUMNS / 2] = {}; // each has two columns, in two halves
      for (size_t quad = 0; quad < quads_.size(); quad++) {
        int8x8_t inputs =
            vreinterpret_s8_u32(vdup_n_u32(loaded<uint32_t>(rows[row] + quads_[quad])));
        const auto* weights = reinterpret_cast<const int8_t*>(&tile.weights[quad]);
        for (int pair = 0; pair < COLUMNS / 2; pair++)
          parts[pair] = vpadalq_s16(parts[pair], vmull_s8(inputs, vld1_s8(weights + 8 * pair)));
      }
      int32_t sums[COLUMNS];
      for (int pair = 0; pair < COLUMNS / 2; pair += 2)
        vst1q_s32(sums + 2 * pair, vaddq_s32(vld1q_s32(tile.start + 2 * pair),
                                             vpaddq_s32(parts[pair], parts[pair + 1])));
      finish(sums, rows[row] + to);
    }
  }
#else
  void vector_tile(const Tile& tile, uint8_t* const* rows, int to) const {
    portable_tile(tile, rows, to);
  }
#endif

  Outputs to_;
  std::vector<int> quads_, tops_; // for each four inputs: where they lie, and their highest value
  std::vector<Tile> tiles_;
};

} // namespace vaux
