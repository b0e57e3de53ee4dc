// The verb groups of one text, as flat arrays. They need nothing of the caches but its words.
#pragma once

#include "program.hpp"
#include "words.hpp"

namespace vaux {

struct Extent {
  int start, end;
};

struct Member { // one of a group's own words
  Extent extent;
  const Word* word;
  const Word::Reading* reading;
  int roles; // their flags
  int link;  // the place in the chain of the verb that it belongs to

  bool has(int role) const { return roles & role; }
  bool is_negative() const {
    return has(NEGATION) || (has(INFLECTION) && reading->tag->features[NEGATED] == YES);
  }
};

struct Link {       // one verb of a chain
  int verb;         // its place among the members
  int first, count; // of the places of its members, in `Groups::places`
  int16_t role, voice;
  bool is_negated, is_reflexive, is_perfect, is_progressive;
  bool is_adjectival; // as its path says, whatever its role has become
};

struct Features {
  Values values;
  const Word::Reading* modal = nullptr; // if there is one, its lemma stands for values[MODAL]

  // Equal for those that are equal.
  std::array<int32_t, 1 + FEATURES / 2> key() const {
    std::array<int32_t, 1 + FEATURES / 2> own{modal ? modal->lemma_number : 0};
    std::memcpy(&own[1], values.data(), sizeof values);
    return own;
  }
};

template <class T> struct Range { // of an array that may still move
  int first = 0, count = 0;

  Span<T> in(const std::vector<T>& items) const {
    return {items.data() + first, static_cast<size_t>(count)};
  }
};

struct Group {
  Range<Member> members;
  Range<Link> links;
  Range<Extent> inserts, shared_negation;
  Range<int> graphs;
  Features features;
  Extent extent; // with any noun phrase that was matched with it
  Extent tokens; // by their positions
  int match_start;
  int16_t basis, said_form;
};

struct Groups {
  std::vector<Group> all;
  std::vector<Member> members;
  std::vector<Link> links;
  std::vector<Extent> extents;
  std::vector<int> places, graphs;

  Span<int> places_of(const Link& link) const {
    return Range<int>{link.first, link.count}.in(places);
  }
  const Member& head(const Group& group) const {
    return group.members.in(members)[group.links.in(links).back().verb];
  }
  int start(const Group& group) const { return group.members.in(members)[0].extent.start; }
  int end(const Group& group) const { return group.members.in(members).back().extent.end; }
};

} // namespace vaux
