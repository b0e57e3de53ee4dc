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

// A vector or a span that takes one kind of index.
template <class Id, class Items> struct Indexed : Items {
  Indexed() = default;
  explicit Indexed(Items items) : Items(std::move(items)) {}

  decltype(auto) operator[](Id id) { return Items::operator[](id.number); }
  decltype(auto) operator[](Id id) const { return Items::operator[](id.number); }
  Id after_last() const { return Id(size_of(*this)); }
};
template <class Id, class T> using VectorBy = Indexed<Id, std::vector<T>>;
template <class Id, class T> using SpanBy = Indexed<Id, Span<T>>;

} // namespace vaux
