// The core's caches only grow, and are dropped whole. So what they hold lives in arenas, never
// moves, and is known by a small number.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace vaux {

using View = std::string_view;     // UTF-8, in which lone surrogates are allowed
using Codes = std::u32string_view; // code points

template <class C> int size_of(const C& items) { return static_cast<int>(items.size()); }

template <class T> size_t bytes_of(const std::vector<T>& items) {
  return items.capacity() * sizeof(T);
}

template <class C, class T> bool contains(const C& items, const T& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

template <class S> bool starts_with(S text, S start) {
  return text.substr(0, start.size()) == start;
}

template <class S> bool ends_with(S text, S end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

inline std::vector<View> split(View text) {
  std::vector<View> words;
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1)
    words.push_back(
        text.substr(start, (end = std::min(text.find(' ', start), text.size())) - start));
  return words;
}

// Items that something else owns.
template <class T> class Span {
public:
  Span() = default;
  Span(const T* first, size_t count) : first_(first), count_(count) {}
  Span(const std::vector<T>& items) : Span(items.data(), items.size()) {}

  const T* begin() const { return first_; }
  const T* end() const { return first_ + count_; }
  size_t size() const { return count_; }
  bool empty() const { return count_ == 0; }
  const T& operator[](size_t index) const { return first_[index]; }
  const T& back() const { return first_[count_ - 1]; }
  Span from(size_t index) const { return {first_ + index, count_ - index}; }

private:
  const T* first_ = nullptr;
  size_t count_ = 0;
};

// Holds values that need no destructor.
class Arena {
public:
  template <class T> T* room(size_t count) {
    size_t size = (count * sizeof(T) + 7) / 8 * 8;
    if (size > left_) {
      size_t block = std::max(size, BLOCK);
      blocks_.push_back(std::unique_ptr<std::byte[]>(new std::byte[block]));
      next_ = blocks_.back().get();
      left_ = block;
      bytes_ += block;
    }
    T* first = reinterpret_cast<T*>(next_);
    next_ += size;
    left_ -= size;
    return first;
  }

  template <class T> Span<T> joined(Span<T> first, Span<T> second) {
    T* items = room<T>(first.size() + second.size());
    std::uninitialized_copy(second.begin(), second.end(),
                            std::uninitialized_copy(first.begin(), first.end(), items));
    return {items, first.size() + second.size()};
  }

  template <class T> Span<T> copy(const std::vector<T>& items) { return joined<T>(items, {}); }
  template <class T> T* make(const T& value) { return new (room<T>(1)) T(value); }
  View copy(View text) {
    return {joined<char>({text.data(), text.size()}, {}).begin(), text.size()};
  }
  size_t bytes() const { return bytes_; }

private:
#if defined(__SANITIZE_ADDRESS__)
  static constexpr size_t BLOCK = 8; // so that the sanitizer sees the end of each value
#else
  static constexpr size_t BLOCK = 1 << 16;
#endif
  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  std::byte* next_ = nullptr;
  size_t left_ = 0, bytes_ = 0;
};

inline uint64_t mixed(uint64_t bits) {
  bits *= 0x9E3779B97F4A7C15;
  return bits ^ bits >> 32;
}

inline uint64_t hash_of(View bytes) {
  uint64_t hash = bytes.size(), word = 0;
  for (; bytes.size() >= 8; bytes.remove_prefix(8)) {
    std::memcpy(&word, bytes.data(), 8);
    hash = mixed(hash ^ word);
  }
  uint32_t half = 0;
  if (bytes.size() >= 4) std::memcpy(&half, bytes.data(), 4), bytes.remove_prefix(4);
  word = half;
  for (char byte : bytes) word = word << 8 | static_cast<uint8_t>(byte);
  return mixed(mixed(hash ^ word));
}

template <class T> View bytes_in(const T* items, size_t count) {
  return {reinterpret_cast<const char*>(items), count * sizeof(T)};
}

template <class T> View bytes_in(const std::vector<T>& items) {
  return bytes_in(items.data(), items.size());
}

// Large tables are slow to reach, so a loop asks early for what it will need.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

// Numbers distinct strings of bytes from 0, in the order of their coming.
class Numbering {
public:
  int find(View key) const { return slots_[slot_of(key, hash_of(key))].number; }

  void expect(View key) const {
    prefetch(&slots_[tag_of(key, hash_of(key)) >> 8 & (slots_.size() - 1)]);
  }

  // The number, and whether it is new.
  std::pair<int, bool> add(View key) {
    const uint64_t hash = hash_of(key);
    Slot& slot = slots_[slot_of(key, hash)];
    if (slot.number >= 0) return {slot.number, false};
    keys_.push_back(arena_.copy(key));
    slot = {keys_.back().data(), tag_of(key, hash), size() - 1};
    if (3 * keys_.size() > 2 * slots_.size()) grow();
    return {size() - 1, true};
  }

  View key(int number) const { return keys_[number]; }

  // A key that was made by `bytes_in`.
  template <class T> Span<T> items(int number) const {
    return {reinterpret_cast<const T*>(keys_[number].data()), keys_[number].size() / sizeof(T)};
  }

  int size() const { return size_of(keys_); }
  size_t bytes() const { return arena_.bytes() + bytes_of(keys_) + bytes_of(slots_); }

private:
  struct Slot {
    const char* key = nullptr;
    uint32_t tag = 0; // 24 bits of the hash, and the size of a short key
    int number = -1;
  };

  static uint32_t tag_of(View key, uint64_t hash) {
    return static_cast<uint32_t>(hash << 8 | std::min<size_t>(key.size(), 255));
  }

  // Most keys are too short to be worth a call of memcmp.
  static bool is_same(const char* stored, View key) {
    uint32_t ours = 0, theirs = 0, differing = 0;
    size_t at = 0;
    for (; at + 4 <= key.size(); at += 4) {
      std::memcpy(&ours, stored + at, 4), std::memcpy(&theirs, key.data() + at, 4);
      differing |= ours ^ theirs;
    }
    for (; at < key.size(); at++) differing |= static_cast<uint32_t>(stored[at] ^ key[at]);
    return !differing;
  }

  size_t slot_of(View key, uint64_t hash) const {
    const uint32_t tag = tag_of(key, hash);
    for (size_t at = tag >> 8;; at++) {
      const Slot& slot = slots_[at &= slots_.size() - 1];
      if (slot.number < 0) return at;
      if (slot.tag == tag &&
          (key.size() < 255 ? is_same(slot.key, key) : keys_[slot.number] == key))
        return at;
    }
  }

  void grow() {
    if (slots_.size() >> 24) throw std::bad_alloc();
    std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    for (const Slot& slot : old) {
      size_t at = slot.tag >> 8;
      while (slot.number >= 0 && slots_[at &= slots_.size() - 1].number >= 0) at++;
      if (slot.number >= 0) slots_[at] = slot;
    }
  }

  Arena arena_;
  std::vector<View> keys_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
};

// From strings to values, which may move when one is added.
template <class T> class ByText {
public:
  T& operator[](View key) {
    auto [number, is_new] = keys_.add(key);
    if (is_new) values_.emplace_back();
    return values_[number];
  }

  const T* find(View key) const {
    int number = keys_.find(key);
    return number < 0 ? nullptr : &values_[number];
  }

  void expect(View key) const { keys_.expect(key); }

  T get(View key, T otherwise = {}) const {
    const T* found = find(key);
    return found ? *found : otherwise;
  }

  size_t bytes() const { return keys_.bytes() + bytes_of(values_); }

private:
  Numbering keys_;
  std::vector<T> values_;
};

inline uint64_t pair_of(int first, int second) {
  return uint64_t{static_cast<uint32_t>(first)} << 32 | static_cast<uint32_t>(second);
}

// From numbers to values that are made on demand. `make` may itself use the map.
template <class T> class Memo {
public:
  template <class Make> T get(uint64_t key, Make make) {
    const Slot& slot = slots_[slot_of(key)];
    return slot.key == key ? slot.value : add(key, make());
  }

  bool has(uint64_t key) const { return slots_[slot_of(key)].key == key; }
  size_t bytes() const { return bytes_of(slots_); }

  T add(uint64_t key, T value) {
    slots_[slot_of(key)] = {key, value};
    if (3 * ++count_ > 2 * slots_.size()) {
      std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
      for (const Slot& slot : old)
        if (slot.key != FREE) slots_[slot_of(slot.key)] = slot;
    }
    return value;
  }

private:
  static constexpr uint64_t FREE = uint64_t{1} << 63 | 1; // no pair of numbers that we use

  struct Slot {
    uint64_t key = FREE;
    T value{};
  };

  size_t slot_of(uint64_t key) const {
    for (auto at = static_cast<size_t>(mixed(mixed(key)));; at++) {
      at &= slots_.size() - 1;
      if (slots_[at].key == key || slots_[at].key == FREE) return at;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  size_t count_ = 0;
};

// Sets of small numbers, as the bits of several words.
using Bits = std::vector<uint64_t>;

inline bool has_bit(const uint64_t* bits, int number) {
  return bits[number / 64] >> number % 64 & 1;
}
inline void set_bit(uint64_t* bits, int number) { bits[number / 64] |= uint64_t{1} << number % 64; }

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
template <class Visit> void each_bit(uint64_t word, int index, Visit visit) {
  for (; word; word &= word - 1) visit(64 * index + lowest_bit(word));
}

} // namespace vaux
