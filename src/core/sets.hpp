// Sets of indexes, such as tests or contexts: the bits of several words, or else only those words
// that are not empty.
#pragma once

#include <numeric>

#include "indexes.hpp"

namespace vaux {

using Bits = std::vector<uint64_t>;

template <class Kind> bool has_bit(const uint64_t* bits, Index<Kind> id) {
  const unsigned number = id.number;
  return bits[number / 64] >> number % 64 & 1;
}

template <class Kind> void set_bit(uint64_t* bits, Index<Kind> id) {
  const unsigned number = id.number;
  bits[number / 64] |= uint64_t{1} << number % 64;
}

inline int lowest_bit(uint64_t word) {
#if defined(__GNUC__)
  return __builtin_ctzll(word);
#else
  int place = 0;
  while (!(word >> place & 1)) place++;
  return place;
#endif
}

// `index` is the word's place in its set.
template <class Id, class Visit> void each_bit(uint64_t word, int index, Visit visit) {
  for (; word; word &= word - 1) visit(Id(64 * index + lowest_bit(word)));
}

struct Mask {
  uint64_t bits;
  int at;
  int turn = 0; // see `pack`
};
using Set = Span<Mask>; // in the order of `at`

template <class Kind> bool has(Set set, Index<Kind> id) {
  const int number = id.number;
  for (const Mask& mask : set)
    if (mask.at >= number / 64) return mask.at == number / 64 && mask.bits >> number % 64 & 1;
  return false;
}

inline void add_to(Bits& bits, Set set) {
  for (const Mask& mask : set) bits[mask.at] |= mask.bits;
}

// Leaves the bits empty.
inline void move_to_masks(Bits& bits, std::vector<Mask>& masks) {
  masks.clear();
  for (int at = 0; at < size_of(bits); at++)
    if (bits[at]) masks.push_back({.bits = std::exchange(bits[at], 0), .at = at});
}

// For each index, the owners of the sets that have it.
template <class Id, class Owner> class Holders {
public:
  // `set(owner)` has indexes below `bound`.
  template <class Get> Holders(int bound, IndexRange<Owner> owners, Get set) : firsts_(bound + 2) {
    auto each = [&](auto visit) {
      for (Owner owner : owners)
        for (const Mask& mask : set(owner))
          each_bit<Id>(mask.bits, mask.at, [&](Id id) { visit(id, owner); });
    };
    each([&](Id id, Owner) { firsts_[id.number + 2]++; });
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    owners_.resize(firsts_.back());
    each([&](Id id, Owner owner) { owners_[firsts_[id.number + 1]++] = owner; });
  }

  Span<Owner> of(Id id) const {
    return {owners_.data() + firsts_[id.number], firsts_[id.number + 1] - firsts_[id.number]};
  }

private:
  std::vector<size_t> firsts_;
  std::vector<Owner> owners_;
};

inline uint64_t turned(uint64_t word, int turn) { return word << turn | word >> (-turn & 63); }

// Tries to give the masks such turns that no two overlap. What any other set has in common with
// theirs then fits one word.
inline bool pack(std::vector<Mask>& masks) {
  uint64_t used = 0;
  for (Mask& mask : masks) {
    for (mask.turn = 0; turned(mask.bits, mask.turn) & used;)
      if (++mask.turn == 64) return false;
    used |= turned(mask.bits, mask.turn);
  }
  return true;
}

// `word(at)` gives the words of the other set.
template <class Word> uint64_t in_common(Set packed, Word word) {
  uint64_t common = 0;
  for (const Mask& mask : packed) common |= turned(word(mask.at) & mask.bits, mask.turn);
  return common;
}

} // namespace vaux
