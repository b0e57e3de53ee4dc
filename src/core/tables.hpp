// Hash tables that only grow. A look-up costs what its trips to memory cost, so a slot is small,
// and a value lies beside its key.
#pragma once

#include <type_traits>

#include "indexes.hpp"

namespace vaux {

inline uint64_t mixed(uint64_t bits) {
  bits *= 0x9E3779B97F4A7C15;
  return bits ^ bits >> 32;
}

template <class T> T loaded(const void* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

// All the bytes of a text that has fewer than 8.
inline uint64_t short_word(View text) {
  const size_t size = text.size();
  if (size >= 4)
    return uint64_t{loaded<uint32_t>(text.data())} << 32 | loaded<uint32_t>(&text[size - 4]);
  auto byte = [&](size_t at) { return uint64_t{static_cast<uint8_t>(text[at])}; };
  return size ? byte(0) << 16 | byte(size / 2) << 8 | byte(size - 1) : 0;
}

// The last 32 bytes of a text that has 8 or more, as four words that may overlap. They are had
// without a branch on its size, which could not be foreseen.
inline uint64_t last_word(View text, size_t number) {
  return loaded<uint64_t>(&text[text.size() - std::min(8 * (number + 1), text.size())]);
}

VAUX_INLINE uint32_t hash_of(View text) {
  uint64_t sum = mixed(text.size());
  if (text.size() < 8) return static_cast<uint32_t>(mixed(mixed(sum ^ short_word(text))));
  for (size_t at = 0; at + 32 < text.size(); at += 8)
    sum = mixed(sum ^ loaded<uint64_t>(&text[at]));
  for (size_t number = 0; number < 4; number++) sum = mixed(sum + last_word(text, number));
  return static_cast<uint32_t>(mixed(sum));
}

// A string of bytes, with its hash.
struct Key {
  View bytes;
  uint32_t hash = 0;

  Key() = default;
  template <class Text, class = std::enable_if_t<std::is_convertible_v<Text, View>>>
  VAUX_INLINE Key(const Text& text) : bytes(text), hash(hash_of(bytes)) {}

  // Most keys are too short to be worth a call of memcmp.
  VAUX_INLINE bool is(View other) const {
    if (other.size() != bytes.size()) return false;
    if (bytes.size() < 8) return short_word(bytes) == short_word(other);
    uint64_t differing = 0;
    for (size_t number = 0; number < 4; number++)
      differing |= last_word(bytes, number) ^ last_word(other, number);
    return !differing && (bytes.size() <= 32 || bytes == other);
  }
};

template <class T> View bytes_in(const T* items, size_t count) {
  return {reinterpret_cast<const char*>(items), count * sizeof(T)};
}

template <class Items> View bytes_in(const Items& items) {
  return bytes_in(items.data(), items.size());
}

// From strings to values, which never move.
template <class T> class ByText {
public:
  struct alignas(8) Entry {
    T value;
    uint32_t size;

    template <class Item> Span<Item> items() const {
      return behind<Item>(*this, size / sizeof(Item));
    }
    View key() const { return {items<char>().begin(), size}; }
  };

  ByText() = default;
  ByText(ByText&& other) : ByText() { *this = std::move(other); }
  ByText& operator=(ByText&& other) {
    std::swap(arena_, other.arena_);
    slots_.swap(other.slots_);
    std::swap(count_, other.count_);
    return *this;
  }
  ~ByText() {
    for (const Slot& slot : slots_)
      if (slot.entry) entry(slot.entry).~Entry();
  }

  // Of the key's entry. A new one has the default value.
  Handle add(Key key) {
    if (Handle known = slots_[slot_of(key)].entry) return known;
    if (key.bytes.size() > UINT32_MAX) throw std::bad_alloc();
    if (3 * ++count_ > 2 * slots_.size()) grow();
    const Handle made =
        arena_.put(Entry{.value = T{}, .size = static_cast<uint32_t>(key.bytes.size())},
                   Span(key.bytes.data(), key.bytes.size()));
    slots_[slot_of(key)] = {.hash = key.hash, .entry = made};
    return made;
  }

  Entry& entry(Handle handle) const { return *arena_.template at<Entry>(handle); }
  T& operator[](Key key) { return entry(add(key)).value; }

  const T* find(Key key) const {
    const Handle found = slots_[slot_of(key)].entry;
    return found ? &entry(found).value : nullptr;
  }

  T get(Key key, T otherwise = {}) const {
    const T* found = find(key);
    return found ? *found : otherwise;
  }

  // For a value that is about to be added: they lie right before its entry.
  template <class Item> Span<Item> keep(const std::vector<Item>& items) {
    return arena_.copy(items);
  }

  // To call for several keys, the first and later the second, before they are looked up.
  void expect_slot(const Key& key) const { prefetch(&slots_[key.hash & (slots_.size() - 1)]); }
  void expect_entry(const Key& key) const {
    for (size_t at = key.hash; slots_[at &= slots_.size() - 1].entry; at++)
      if (slots_[at].hash == key.hash) return prefetch(&entry(slots_[at].entry), 64);
  }

  int size() const { return static_cast<int>(count_); }
  size_t bytes() const { return arena_.bytes() + bytes_of(slots_); }

private:
  struct Slot {
    uint32_t hash = 0;
    Handle entry = 0;
  };

  size_t slot_of(const Key& key) const {
    for (size_t at = key.hash;; at++) {
      const Slot slot = slots_[at &= slots_.size() - 1];
      if (!slot.entry || (slot.hash == key.hash && key.is(entry(slot.entry).key()))) return at;
    }
  }

  void grow() {
    std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    for (const Slot& slot : old) {
      size_t at = slot.hash;
      while (slot.entry && slots_[at &= slots_.size() - 1].entry) at++;
      if (slot.entry) slots_[at] = slot;
    }
  }

  Arena arena_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
  size_t count_ = 0;
};

// Numbers distinct strings from 1, in the order of their coming.
class Numbering : public ByText<int> {
public:
  const Entry& numbered(Key key) {
    Entry& known = entry(add(key));
    if (!known.value) known.value = size();
    return known;
  }
};

inline uint64_t pair_of(int first, int second) {
  return uint64_t{static_cast<uint32_t>(first)} << 32 | static_cast<uint32_t>(second);
}

template <class First, class Second> uint64_t pair_of(Index<First> first, Index<Second> second) {
  return pair_of(first.number, second.number);
}

// From a number, and perhaps an owner's, to a value that is made on demand. `make` may itself use
// the map.
template <class T> class Memo {
public:
  template <class Make> T get(uint64_t key, Make make) { return get(1, key, make); }

  // No owner is 0.
  template <class Make> T get(Handle owner, uint64_t key, Make make) {
    const Slot& slot = slots_[slot_of(owner, key)];
    return slot.owner ? slot.value : add(owner, key, make());
  }

  bool has(Handle owner, uint64_t key) const { return slots_[slot_of(owner, key)].owner; }
  size_t bytes() const { return bytes_of(slots_); }

  VAUX_RARE T add(Handle owner, uint64_t key, T value) {
    slots_[slot_of(owner, key)] = {.key = key, .owner = owner, .value = value};
    if (3 * ++count_ > 2 * slots_.size()) {
      std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
      last_ = slots_.size() - 1;
      for (const Slot& slot : old)
        if (slot.owner) slots_[slot_of(slot.owner, slot.key)] = slot;
    }
    return value;
  }

private:
  struct Slot {
    uint64_t key = 0;
    Handle owner = 0;
    T value{};
  };

  size_t slot_of(Handle owner, uint64_t key) const {
    for (auto at = static_cast<size_t>(mixed(mixed(key) + owner));; at++) {
      const Slot& slot = slots_[at &= last_];
      if (!slot.owner || (slot.key == key && slot.owner == owner)) return at;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  size_t last_ = 15, count_ = 0;
};

} // namespace vaux
