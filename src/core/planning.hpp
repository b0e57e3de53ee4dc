// What a match's path says: which words and captures belong to which verb, and what its outputs
// set. See `vaux/engine/plans.py`.
#pragma once

#include "groups.hpp"
#include "matching.hpp"

namespace vaux {

class Plan {
public:
  struct Use { // how a member was read
    int position;
    TestId test;
    VerbNumber number;
  };

  VectorBy<MemberPlace, Use> uses;
  std::vector<Part> parts;
  Settings said; // for whichever verb
  Inheriting inherits = Inheriting::NOTHING;

  Plan(const Program& program, const Alphabet& alphabet, const Characters& characters,
       const Tokens& tokens, const std::vector<Symbol*>& symbols, Groups& groups)
      : program_(program), alphabet_(alphabet), characters_(characters), tokens_(tokens),
        symbols_(symbols), groups_(groups) {}

  // Gives the group its words and its chain. Tells whether there is any verb.
  bool read(const Matches& matches, const Matches::Winner& winner, Group& group) {
    start_afresh();
    group.members.first = size_of(groups_.members);
    group.inserts.first = size_of(groups_.extents);
    group.extent.start = -1;
    Span<Matches::Said> outputs = matches.said_by(winner);
    for (int offset = 0; offset <= winner.length; offset++) {
      for (; !outputs.empty() && outputs[0].offset == offset; outputs = outputs.from(1))
        hear(outputs[0]);
      if (offset < winner.length)
        take(winner.start + offset, matches.steps_of(winner)[offset], group);
    }
    group.members.count = size_of(uses);
    group.inserts.count = size_of(groups_.extents) - group.inserts.first;
    for (VerbNumber number; number < unused_; ++number)
      if (numbered_[number].has_verb) chain_.push_back(number);
    if (chain_.empty()) return false;
    link_up(group);
    if (!closed_.empty()) add_parts(matches, winner);
    return true;
  }

  // What was said while this verb was being built.
  const Settings& said_for(VerbPlace verb) const { return numbered_[chain_[verb]].said; }

private:
  struct Numbered {
    Settings said;
    bool has_verb = false;
  };

  struct Closed { // a capture, by offsets in the match
    CaptureId name;
    int first, end;
    VerbNumber number;
  };

  // Each of `numbered_` keeps its memory from match to match.
  void start_afresh() {
    for (VerbNumber number; number < unused_; ++number) {
      numbered_[number].said.clear();
      numbered_[number].has_verb = false;
    }
    unused_ = VerbNumber();
    current_ = VerbNumber(1);
    inherits = Inheriting::NOTHING;
    uses.clear();
    parts.clear();
    said.clear();
    chain_.clear();
    opened_.clear();
    closed_.clear();
  }

  Numbered& numbered(VerbNumber number) {
    unused_ = std::max(unused_, VerbNumber(number.number + 1));
    if (numbered_.after_last() < unused_) numbered_.resize(unused_.number);
    return numbered_[number];
  }

  // A gap says nothing, but it captures.
  void hear(Matches::Said heard) {
    const Output& output = program_.outputs[heard.output.id()];
    if (output.edge == Output::Edge::OPEN) opened_.push_back(heard.offset);
    if (output.edge == Output::Edge::CLOSE && !opened_.empty()) {
      if (opened_.back() < heard.offset)
        closed_.push_back({.name = output.capture,
                           .first = opened_.back(),
                           .end = heard.offset,
                           .number = current_});
      opened_.pop_back();
    }
    if (heard.output.is_in_gap()) return;
    for (const Settings& settings : output.said) {
      if (&settings != output.said.data()) ++current_;
      extend(said, settings);
      extend(numbered(current_).said, settings);
    }
    if (output.inherits != Inheriting::NOTHING) inherits = output.inherits;
  }

  // Gives a token to its verb. A /verb without a number makes its own the current one.
  void take(int position, Matches::Step step, Group& group) {
    const Roles& roles = program_.roles[step.roles];
    if (roles.flags & GAP) return;
    const Word* word = tokens_[position].word;
    const Extent extent{.start = tokens_[position].start, .end = tokens_[position].end};
    if (group.extent.start < 0) group.extent.start = extent.start;
    group.extent.end = extent.end;
    if (roles.flags & INSERT && characters_[first_code(word->form)].is(ALNUM))
      groups_.extents.push_back(extent);
    if (roles.flags & (INSERT | CONTEXT_WORD)) return;
    const bool is_numbered = roles.verb != UNNUMBERED;
    if (is_numbered && roles.has_new_verb) current_ = roles.verb;
    if (!is_numbered && roles.flags & VERB && numbered(current_).has_verb) ++current_;
    const VerbNumber number = is_numbered ? roles.verb : current_;
    if (roles.flags & VERB) numbered(number).has_verb = true;
    if (uses.empty()) group.first_token = position;
    group.end_token = position + 1;
    uses.push_back({.position = position, .test = step.test, .number = number});
    groups_.members.push_back({.extent = extent,
                               .position = position,
                               .word = word,
                               .reading = reading(position, step.test, true),
                               .roles = roles.flags,
                               .verb = {}});
  }

  const Word::Reading* reading(int position, TestId test, bool prefers_verbs) const {
    const ReadingPlace place = alphabet_.reading(*symbols_[position], test, prefers_verbs);
    return &tokens_[position].word->readings[place];
  }

  // Of two verbs that are as near, the earlier.
  VerbPlace nearest(VerbNumber wanted) const {
    auto after = std::lower_bound(chain_.begin(), chain_.end(), wanted);
    const bool takes_earlier = after == chain_.end() ||
                               (after != chain_.begin() &&
                                wanted.number - after[-1].number <= after->number - wanted.number);
    return VerbPlace(static_cast<int>(after - chain_.begin()) - takes_earlier);
  }

  // Words whose number no verb has go to the nearest.
  void link_up(Group& group) {
    group.links = {.first = size_of(groups_.links), .count = size_of(chain_)};
    groups_.links.resize(groups_.links.size() + chain_.size());
    auto member = [&](MemberPlace place) -> Member& {
      return groups_.members[group.members.first + place.number];
    };
    auto link = [&](VerbPlace verb) -> Link& {
      return groups_.links[group.links.first + verb.number];
    };
    for (MemberPlace place : uses.indexes()) {
      member(place).verb = nearest(uses[place].number);
      link(member(place).verb).members.count++;
    }
    for (VerbPlace verb : chain_.indexes()) {
      link(verb).members.first = size_of(groups_.places);
      groups_.places.resize(groups_.places.size() + std::exchange(link(verb).members.count, 0));
    }
    for (MemberPlace place : uses.indexes()) {
      Link& owner = link(member(place).verb);
      groups_.places[owner.members.first + owner.members.count++] = place;
      if (owner.verb < MemberPlace() && member(place).has(VERB)) owner.verb = place;
    }
  }

  void add_parts(const Matches& matches, const Matches::Winner& winner) {
    const int first_reading = size_of(groups_.readings);
    int position = winner.start;
    for (const Matches::Step& step : matches.steps_of(winner))
      groups_.readings.push_back(reading(position++, step.test, false));
    for (const auto& [name, first, end, number] : closed_)
      parts.push_back({.name = name,
                       .verb = nearest(number),
                       .extent = {.start = tokens_[winner.start + first].start,
                                  .end = tokens_[winner.start + end - 1].end},
                       .first_token = winner.start + first,
                       .readings = {.first = first_reading + first, .count = end - first}});
  }

  const Program& program_;
  const Alphabet& alphabet_;
  const Characters& characters_;
  const Tokens& tokens_;
  const std::vector<Symbol*>& symbols_;
  Groups& groups_;
  VectorBy<VerbNumber, Numbered> numbered_;
  VerbNumber current_, unused_;
  VectorBy<VerbPlace, VerbNumber> chain_;
  std::vector<int> opened_; // the offsets of the captures that are not closed yet
  std::vector<Closed> closed_;
};

} // namespace vaux
