// The core's caches only grow, and are dropped whole. So most of what they hold lives in arenas,
// where it never moves. The less memory they take, the faster they are.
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

// In a program of this size, a compiler stops inlining before it comes to some of the busiest
// calls.
#if defined(__GNUC__)
#define VAUX_INLINE __attribute__((always_inline)) inline
#define VAUX_RARE __attribute__((noinline))
#else
#define VAUX_INLINE inline
#define VAUX_RARE
#endif

namespace vaux {

using View = std::string_view;     // UTF-8, in which lone surrogates are allowed
using Codes = std::u32string_view; // code points

template <class C> int size_of(const C& items) { return static_cast<int>(items.size()); }

template <class T> size_t bytes_of(const std::vector<T>& items) {
  return items.capacity() * sizeof(T);
}

template <class C, class T> bool contains(const C& items, const T& wanted) {
  return std::find(items.begin(), items.end(), wanted) != items.end();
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

template <class T> void extend(std::vector<T>& items, Span<T> more) {
  items.insert(items.end(), more.begin(), more.end());
}

template <class T> void extend(std::vector<T>& items, const std::vector<T>& more) {
  extend(items, Span<T>(more));
}

// A string that grows by a few bytes at a time, without a call of the library for each.
class Buffer {
public:
  VAUX_INLINE void operator+=(char byte) { *room(1) = byte; }
  VAUX_INLINE void operator+=(View text) {
    if (text.size() < 4 || text.size() > 32)
      std::copy_n(text.data(), text.size(), room(text.size()));
    else
      text.size() < 8    ? add_ends<4>(text)
      : text.size() < 16 ? add_ends<8>(text)
                         : add_ends<16>(text);
  }
  template <size_t SIZE> VAUX_INLINE void operator+=(const char (&text)[SIZE]) {
    std::memcpy(room(SIZE - 1), text, SIZE - 1);
  }

  View view() const { return {bytes_.data(), size_}; }
  void clear() { size_ = 0; }

private:
  VAUX_INLINE char* room(size_t count) {
    if (size_ + count > bytes_.size()) grow(count);
    return bytes_.data() + std::exchange(size_, size_ + count);
  }

  // The text is its first and its last part, which may overlap.
  template <size_t PART> VAUX_INLINE void add_ends(View text) {
    char* to = room(text.size());
    std::memcpy(to, text.data(), PART);
    std::memcpy(to + text.size() - PART, text.data() + text.size() - PART, PART);
  }

  VAUX_RARE void grow(size_t count) { bytes_.resize(2 * (size_ + count)); }

  std::vector<char> bytes_;
  size_t size_ = 0;
};

// Where a value lies in its arena, in half the room of a pointer. 0 is nowhere.
using Handle = uint32_t;
constexpr int HANDLE_BITS = 30;

// Holds values that need no destructor, or whose owner calls it.
class Arena {
public:
  Handle reserve(size_t size) {
    const size_t words = std::max<size_t>((size + 7) / 8, 1);
    if (words > left_) {
      if ((blocks_.size() + 2) >> (HANDLE_BITS - BLOCK_BITS)) throw std::bad_alloc();
      const size_t block = std::max(words, BLOCK);
      blocks_.push_back(std::unique_ptr<std::byte[]>(new std::byte[8 * block]));
      next_ = static_cast<Handle>(blocks_.size() << BLOCK_BITS);
      left_ = block;
      bytes_ += 8 * block;
    }
    left_ -= words;
    return std::exchange(next_, static_cast<Handle>(next_ + words));
  }

  template <class T> T* at(Handle handle) const {
    return reinterpret_cast<T*>(blocks_[(handle >> BLOCK_BITS) - 1].get() + 8 * (handle % BLOCK));
  }

  template <class T> T* room(size_t count) { return at<T>(reserve(count * sizeof(T))); }
  template <class T> T* make(const T& value) { return new (room<T>(1)) T(value); }

  // A value with some items right behind it, where `behind` finds them.
  template <class T, class Item = char> Handle put(const T& value, Span<Item> items = {}) {
    static_assert(sizeof(T) % alignof(Item) == 0);
    const Handle handle = reserve(sizeof(T) + items.size() * sizeof(Item));
    std::uninitialized_copy(items.begin(), items.end(),
                            reinterpret_cast<Item*>(new (at<T>(handle)) T(value) + 1));
    return handle;
  }

  template <class T> Span<T> joined(Span<T> first, Span<T> second) {
    if (first.empty() && second.empty()) return {};
    T* items = room<T>(first.size() + second.size());
    std::uninitialized_copy(second.begin(), second.end(),
                            std::uninitialized_copy(first.begin(), first.end(), items));
    return {items, first.size() + second.size()};
  }

  template <class T> Span<T> copy(const std::vector<T>& items) { return joined<T>(items, {}); }
  View copy(View text) {
    return {joined<char>({text.data(), text.size()}, {}).begin(), text.size()};
  }
  size_t bytes() const { return bytes_; }

private:
#if defined(__SANITIZE_ADDRESS__)
  static constexpr int BLOCK_BITS = 0; // so that the sanitizer sees the end of each value
#else
  static constexpr int BLOCK_BITS = 12;
#endif
  static constexpr size_t BLOCK = size_t{1} << BLOCK_BITS; // in words of 8 bytes

  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  Handle next_ = 0;
  size_t left_ = 0, bytes_ = 0;
};

template <class Item, class T> Span<Item> behind(const T& value, size_t count) {
  return {reinterpret_cast<const Item*>(&value + 1), count};
}

// Memory is slow to reach, so a loop asks early for what it will need.
inline void prefetch([[maybe_unused]] const void* address, [[maybe_unused]] size_t size = 1) {
#if defined(__GNUC__)
  const auto first = reinterpret_cast<uintptr_t>(address);
  for (size_t at = 0; at + 1 < size; at += 64)
    __builtin_prefetch(reinterpret_cast<void*>(first + at));
  __builtin_prefetch(reinterpret_cast<void*>(first + size - 1));
  asm volatile(""); // or GCC finds that the caller has no effect, and drops it
#endif
}

} // namespace vaux
