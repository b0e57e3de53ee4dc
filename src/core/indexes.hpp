// Each kind of index is a type, so that none can stand where another is meant.
#pragma once

#include "containers.hpp"

namespace vaux {

// `Kind` is only a name, as in `using FeatureId = Index<struct FeatureKind>`.
template <class Kind, class Number = int> struct Index {
  Number number = 0;

  constexpr Index() = default;
  constexpr explicit Index(int value) : number(static_cast<Number>(value)) {}

  constexpr bool operator==(const Index&) const = default;
  constexpr bool operator<(Index other) const { return number < other.number; }
  constexpr Index& operator++() {
    ++number;
    return *this;
  }
};

template <class Id> struct IndexRange { // consecutive ones, to loop over
  Id first, after_last;

  struct Iterator : Id {
    Id operator*() const { return *this; }
  };
  Iterator begin() const { return {first}; }
  Iterator end() const { return {after_last}; }
  bool empty() const { return first == after_last; }
};

// A vector or a span that takes one kind of index.
template <class Id, class Items> struct Indexed : Items {
  Indexed() = default;
  explicit Indexed(Items items) : Items(std::move(items)) {}
  explicit Indexed(size_t count) : Items(count) {}

  decltype(auto) operator[](Id id) { return Items::operator[](id.number); }
  decltype(auto) operator[](Id id) const { return Items::operator[](id.number); }
  Id after_last() const { return Id(size_of(*this)); }
  IndexRange<Id> indexes() const { return {.first = Id(), .after_last = after_last()}; }
  bool has(Id id) const { return id < after_last(); } // `id` is not negative

  Id add(const auto& value) {
    Items::push_back(value);
    return Id(size_of(*this) - 1);
  }
};
template <class Id, class T> using VectorBy = Indexed<Id, std::vector<T>>;
template <class Id, class T> using SpanBy = Indexed<Id, Span<T>>;

} // namespace vaux
