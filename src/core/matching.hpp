// Matching: the leftmost longest matches of a graph, in time linear in the text, and the cheapest
// path of each. See `vaux/engine/matcher.py` and `paths.py`.
#pragma once

#include "contexts.hpp"

namespace vaux {

// Matches, with all that they need of the automaton copied out of it.
struct Matches {
  struct Step { // how one token was read
    TestId test;
    RolesId roles;
  };
  struct Said {
    int offset; // of the next token in the match
    PassedOutput output;
  };
  struct Winner { // where a match lies, and what its cheapest path says
    int start, length;
    int first_step, first_said, said, first_graph, graphs;
  };

  std::vector<Winner> all;
  std::vector<Step> steps;
  std::vector<Said> said;
  std::vector<UnitId> graphs;

  Span<Step> steps_of(const Winner& winner) const {
    return {steps.data() + winner.first_step, static_cast<size_t>(winner.length)};
  }
  Span<Said> said_by(const Winner& winner) const {
    return {said.data() + winner.first_said, static_cast<size_t>(winner.said)};
  }
};

class Matcher {
public:
  Matcher(const Program& program, Alphabet& alphabet, Host& host, size_t budget)
      : program_(program), alphabet_(alphabet), host_(host), budget_(budget),
        answers_(program.contexts.size()) {}

  size_t bytes() const { return stepper_ ? stepper_->bytes() + first_step_bytes_ : 0; }

  // Runs each graph in turn over the tokens that the earlier ones left free.
  Matches match(const std::vector<Symbol*>& symbols, Span<UnitId> entries) {
    symbols_ = symbols.data();
    letters_.resize(symbols.size());
    for (size_t at = 0; at < symbols.size(); at++)
      letters_[at] = alphabet_.letter(*symbols[at], false);
    Matches found;
    for (UnitId entry : entries) scan(entry, found);
    auto is_earlier = [](const auto& one, const auto& other) { return one.start < other.start; };
    if (entries.size() > 1) std::stable_sort(found.all.begin(), found.all.end(), is_earlier);
    return found;
  }

private:
  // Inside more gaps than this, a match is as short as a context.
  static constexpr size_t MOST_OPEN_MATCHES = 16;
  static constexpr int RETRIED = 12; // failures this short are tried again
  static constexpr int AHEAD = 6;    // tokens whose letters are asked for early
  static constexpr int LEVEL_COSTS[] = {0, 1, 2, 4};

  using RestId = Index<struct RestKind>; // a place in `rests_`, for the match in hand
  static constexpr RestId NO_REST{-1};

  struct Rest { // the best way from a point to the end of the match
    int64_t cost;
    PointId source;
    TestId test;
    Path* path;
    RestId next;

    bool operator<(const Rest& other) const {
      return is_better(path->way, cost, other.path->way, other.cost);
    }
  };

  struct Answer { // whether a context holds, at one step of a walk back
    uint64_t asking = 0;
    bool holds = false;
  };

  void start_afresh() {
    stepper_.reset();
    first_steps_.clear();
    first_step_bytes_ = 0;
    stepper_ = std::make_unique<Stepper>(program_, alphabet_);
    stepper_->read(letters_.data());
  }

  // Every token is tried as the start of a match, so this step has a table of its own.
  Step first_step(UnitId entry, const Letter& letter) {
    if (!first_steps_.has(entry)) first_steps_.resize(entry.number + 1);
    VectorBy<LetterId, Step>& known = first_steps_[entry];
    if (!known.has(letter.id)) {
      first_step_bytes_ += (letter.id.number + 1 - known.size()) * sizeof(Step);
      known.resize(letter.id.number + 1);
    }
    Step& step = known[letter.id];
    Automaton& automaton = stepper_->automaton;
    if (!step.kind)
      step = automaton.new_step(automaton.start(program_.starts[entry], NO_ROLES), letter);
    return step;
  }

  void scan(UnitId entry, Matches& found) {
    stepper_ ? stepper_->read(letters_.data()) : start_afresh();
    // Reps's memo for maximal munch: where a state has once led nowhere, it is not tried again.
    Memo<bool> dead_ends;
    std::vector<int> open_until;
    const int count = size_of(letters_);
    for (int start = 1, horizon = 0, expected = 1; start + 1 < count; start++) {
      for (; expected < std::min(start + AHEAD, count); expected++) {
        alphabet_.expect(*letters_[expected]);
        prefetch(symbols_[expected], sizeof(Symbol));
      }
      if (letters_[start] == letters_[0]) continue; // a boundary, or a word that passes no test
      if (++starts_ % 64 == 0 && bytes() > budget_) {
        start_afresh();
        dead_ends = {};
      }
      Step step = first_step(entry, *letters_[start]);
      if (step.kind == Step::EDGE && !step.target) continue;
      auto is_closed = [&](int end) { return end <= start; };
      open_until.erase(std::remove_if(open_until.begin(), open_until.end(), is_closed),
                       open_until.end());
      const int limit = open_until.size() > MOST_OPEN_MATCHES ? start + CONTEXT_REACH : -1;
      int position = start, end = start;
      for (trail_.clear();; step = stepper_->automaton.step(step.target, *letters_[position])) {
        trail_.push_back(step = stepper_->settled(step, position));
        if (step.has_ends) end = position;
        host_.worked();
        if (letters_[position++] == letters_[0] || !step.target || position == limit) break;
        if (position < horizon && dead_ends.has(step.target, position)) break;
      }
      if (position - end > RETRIED && limit < 0) {
        for (int at = end + 1; at < position; at++)
          dead_ends.add(trail_[at - start - 1].target, at, true);
        horizon = std::max(horizon, position);
      }
      if (end == start) continue;
      int gap = take(entry, start, end - start, found);
      if (gap >= 0) open_until.push_back(end);
      start = (gap >= 0 ? start + std::max(1, gap) : end) - 1;
    }
  }

  // Adds the match and marks its tokens. Gives the offset of its first gap, or -1.
  int take(UnitId entry, int start, int length, Matches& found) {
    Matches::Winner winner{.start = start,
                           .length = length,
                           .first_step = size_of(found.steps),
                           .first_said = size_of(found.said),
                           .said = 0,
                           .first_graph = size_of(found.graphs),
                           .graphs = 0};
    int gap = -1, offset = 0;
    found.graphs.push_back(entry);
    for (RestId at = best_path(start, length); at != NO_REST; at = rests_[at].next, offset++) {
      const Rest& rest = rests_[at];
      const auto& [outputs, graphs] = stepper_->automaton.paths.effects(rest.source, *rest.path);
      for (PassedOutput output : outputs)
        found.said.push_back({.offset = offset, .output = output});
      extend(found.graphs, graphs);
      if (offset == length) break;
      found.steps.push_back({.test = rest.test, .roles = rest.path->roles});
      if (!program_.is_gap(rest.path->roles))
        letters_[start + offset] = alphabet_.letter(*symbols_[start + offset], true);
      else if (gap < 0)
        gap = offset;
    }
    if ((found.steps.size() | found.said.size() | found.graphs.size()) >> 30)
      throw std::bad_alloc();
    winner.said = size_of(found.said) - winner.first_said;
    winner.graphs = size_of(found.graphs) - winner.first_graph;
    found.all.push_back(winner);
    return gap;
  }

  // Walks back over the trail. Of equally cheap ways, the one that was written first wins.
  RestId best_path(int start, int length) {
    Automaton& automaton = stepper_->automaton;
    rests_.clear();
    for (auto& side : live_) side.resize(std::max<size_t>(side.size(), automaton.points.size()));
    // `live_` has, for each point, its place in `rests_`. What an earlier offset or match left
    // there is told by its being out of this offset's range, or about another point.
    auto rest_of = [&](int side, PointId point, RestId first, RestId end) {
      const RestId at = live_[side][point];
      return !(at < first) && at < end && rests_[at].source == point ? at : NO_REST;
    };
    RestId later; // the first rest of the next token
    Automaton::Leading leading{};
    for (int offset = length; offset >= 0; offset--) {
      const RestId first = rests_.after_last();
      const int side = offset % 2;
      askings_++;
      leading = automaton.leading_to(leading.sources, trail_[offset]);
      for (MoveId id : leading.moves) {
        const Move& move = automaton.points.move(id);
        Rest rest{.cost = 0, .source = move.source, .test = move.test, .path = {}, .next = NO_REST};
        if (offset < length) {
          rest.next = rest_of(!side, move.target, later, first);
          bool is_taken = has_bit(letters_[start + offset]->tests, IS_TAKEN);
          int level = alphabet_.level(*symbols_[start + offset], move.test, is_taken);
          rest.cost = sum_of(rests_[rest.next].cost, LEVEL_COSTS[level]);
        }
        auto with_path = [&](auto test) {
          Rest whole = rest;
          whole.path = &automaton.paths.best(id, test);
          whole.cost = sum_of(rest.cost, whole.path->way.cost);
          return whole;
        };
        auto is_met = [&](ContextId context) { return holds(context, start + offset); };
        const RestId at = rest_of(side, rest.source, first, rests_.after_last());
        if (at == NO_REST)
          live_[side][rest.source] = rests_.add(with_path(is_met));
        else if (with_path([](ContextId) { return true; }) < rests_[at]) // or no context can help
          rests_[at] = std::min(rests_[at], with_path(is_met));
      }
      later = first;
    }
    return rests_.empty() ? NO_REST : RestId(size_of(rests_) - 1);
  }

  bool holds(ContextId context, int position) {
    Answer& answer = answers_[context];
    if (std::exchange(answer.asking, askings_) == askings_) return answer.holds;
    return answer.holds = stepper_->holds(context, position);
  }

  const Program& program_;
  Alphabet& alphabet_;
  Host& host_;
  const size_t budget_;
  std::unique_ptr<Stepper> stepper_;
  VectorBy<UnitId, VectorBy<LetterId, Step>> first_steps_;
  size_t first_step_bytes_ = 0;
  Symbol* const* symbols_ = nullptr;
  std::vector<Letter*> letters_;
  VectorBy<PointId, RestId> live_[2];
  std::vector<Step> trail_;
  VectorBy<RestId, Rest> rests_;
  VectorBy<ContextId, Answer> answers_;
  uint64_t askings_ = 0; // counts the steps of all walks back
  unsigned starts_ = 0;
};

} // namespace vaux
