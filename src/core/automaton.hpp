// The deterministic automaton that finds where matches end, built as far as the texts need it:
//
//     state = edge(state, letter, the contexts that hold).target
//
// A state is a set of points. A letter leads from it to a fork, which has every move that the token
// allows. The contexts that hold pick an edge, which keeps its moves, so that a walk back over the
// edges of a match gives its cheapest path. All of it is one cache, which the matcher drops whole
// when it is over its budget.
#pragma once

#include "points.hpp"
#include "symbols.hpp"

namespace vaux {

struct State {
  struct Mask {
    int at;
    uint64_t tests;
  };

  int number;
  Span<int> points;
  Span<Mask> masks; // the tests that matter here
  bool is_final;    // a match can end here, whatever the contexts
};

struct Edge {
  Moves ends;  // the ways to end the match before the token
  Moves moves; // and to read it
  const State* target;
};

// Moves that wait for their contexts to be searched for, one at a time and only while they matter.
struct Choice {
  Moves moves;
  Span<int> open;     // the first of them is searched for next
  Choice* answers[2]; // if it fails, and if it holds
  const Edge* edge;   // once none is open
};

struct Fork {
  int number;
  Moves moves;            // the ends first
  const uint64_t* needed; // the contexts of those moves, if they have any
  Choice* choice;         // the only one if they have none, and else the last that was taken
  uint64_t* seen;         // what was known of the contexts then
};

// A fork, and in the same few bytes all that a search needs to know if it has no contexts.
struct Step {
  int fork;
  int target : 30; // the number of a state, or -1
  unsigned is_settled : 1, is_found : 1;
};

inline bool is_found(const Edge& edge) {
  return !edge.ends.empty() || (edge.target && edge.target->is_final);
}

class Automaton {
public:
  Points points;
  std::vector<bool> is_far; // for each context, whether a search for it has gone a long way

  Automaton(const Program& program, const Alphabet& alphabet)
      : points(program), is_far(program.contexts.size()), program_(program), alphabet_(alphabet) {}

  size_t bytes() const {
    return points.bytes() + arena_.bytes() + state_keys_.bytes() + bytes_of(rows_) + row_bytes_ +
           places_.bytes() + choices_.bytes() + edge_keys_.bytes() + waiting_.bytes() +
           fork_keys_.bytes();
  }

  const State& start(int state, int roles) {
    targets_ = {points.start(state, roles).number};
    return *state_of_targets();
  }

  Fork& fork(Step step) { return *distinct_forks_[step.fork]; }

  Step step(int state, int letter) {
    const Row& row = rows_[state];
    const int known = letter < size_of(row.by_letter) ? row.by_letter[letter] : 0;
    return known ? row.steps[known - 1] : new_step(state, letter);
  }

  // `seen` has two sets of the fork's contexts: those known to fail, and those still open.
  Choice& choice(Fork& fork, const uint64_t* seen) {
    const int width = program_.context_width();
    uint64_t differing = !fork.choice;
    for (int at = 0; at < 2 * width; at++) differing |= seen[at] ^ fork.seen[at];
    if (!differing) return *fork.choice;
    key_.assign(seen, seen + 2 * width);
    key_.push_back(fork.number);
    Choice*& known = choices_[bytes_in(key_)];
    if (!known)
      known = narrowed(
          fork.moves, [&](int own) { return has_bit(seen, own); },
          [&](int own) { return has_bit(seen + width, own); });
    std::copy_n(seen, 2 * width, fork.seen);
    return *(fork.choice = known);
  }

  Choice& answer(Choice& choice, bool holds) {
    Choice*& known = choice.answers[holds];
    if (!known)
      known = narrowed(
          choice.moves, [&](int own) { return !holds && own == choice.open[0]; },
          [&](int own) { return contains(choice.open.from(1), own); });
    return *known;
  }

private:
  // A state's steps. Frequent letters came early, and have low numbers. So the table reaches only
  // as far as the state has earned by being used.
  struct Row {
    std::vector<uint16_t> by_letter; // a place in `steps`, counted from 1
    std::vector<Step> steps;
    int misses = 0;
  };

  Step new_step(int number, int letter) {
    const State& state = *states_[number];
    const uint64_t* passed = alphabet_.passed(letter);
    key_.assign(1, pair_of(number, has_bit(passed, IS_TAKEN)));
    for (auto [at, tests] : state.masks) key_.push_back(passed[at] & tests);
    int& place = places_[bytes_in(key_)];
    if (!place) {
      const Fork& fork = *make_fork(state, passed);
      const Edge* edge = fork.needed ? nullptr : fork.choice->edge;
      const int target = edge && edge->target ? edge->target->number : -1;
      rows_[number].steps.push_back(
          {fork.number, target, edge != nullptr, edge && is_found(*edge)});
      place = size_of(rows_[number].steps);
      row_bytes_ += 2 * sizeof(Step);
    }
    Row& row = rows_[number];
    if (letter >= size_of(row.by_letter) && letter / 32 < ++row.misses) {
      row_bytes_ -= bytes_of(row.by_letter);
      row.by_letter.resize(letter + 1);
      row_bytes_ += bytes_of(row.by_letter);
    }
    if (letter < size_of(row.by_letter) && place <= UINT16_MAX)
      row.by_letter[letter] = static_cast<uint16_t>(place);
    return row.steps[place - 1];
  }

  Fork* make_fork(const State& state, const uint64_t* passed) {
    moves_.clear();
    for (int number : state.points)
      moves_.insert(moves_.end(), points[number].ends.begin(), points[number].ends.end());
    for (int number : state.points)
      for (auto [at, tests] : state.masks)
        each_bit(passed[at] & tests & points[number].tests[at], at, [&](int test) {
          for (Move* move :
               points.moves(points[number], test)) // only a gap passes over another match
            if (!has_bit(passed, IS_TAKEN) || program_.is_gap(move->roles)) moves_.push_back(move);
        });
    auto [number, is_new] = fork_keys_.add(bytes_in(moves_));
    if (!is_new) return distinct_forks_[number];
    Fork* fork =
        arena_.make(Fork{number, fork_keys_.items<Move*>(number), nullptr, nullptr, nullptr});
    Bits needed(program_.context_width());
    for (const Move* move : moves_)
      for (int context : move->way.contexts) set_bit(needed.data(), context);
    if (std::any_of(needed.begin(), needed.end(), [](uint64_t word) { return word != 0; })) {
      fork->needed = arena_.copy(needed).begin();
      fork->seen = arena_.room<uint64_t>(2 * needed.size());
      std::fill_n(fork->seen, 2 * needed.size(), 0);
    } else {
      fork->choice = narrowed(fork->moves, [](int) { return false; }, [](int) { return false; });
    }
    distinct_forks_.push_back(fork);
    return fork;
  }

  template <class Fails, class IsOpen> Choice* narrowed(Moves moves, Fails fails, IsOpen is_open) {
    moves_.clear(), open_.clear();
    for (Move* move : moves) {
      if (std::any_of(move->way.contexts.begin(), move->way.contexts.end(), fails)) continue;
      moves_.push_back(move);
      for (int context : move->way.contexts)
        if (is_open(context) && !contains(open_, context)) open_.push_back(context);
    }
    // The others get the chance to make a long search needless.
    std::stable_partition(open_.begin(), open_.end(), [&](int own) { return !is_far[own]; });
    const int number = edge_keys_.add(bytes_in(moves_)).first;
    open_.push_back(number);
    Choice*& known = waiting_[bytes_in(open_)];
    if (known) return known;
    open_.pop_back();
    moves = edge_keys_.items<Move*>(number);
    return known = arena_.make(
               Choice{moves, arena_.copy(open_), {}, open_.empty() ? edge_of(moves) : nullptr});
  }

  const Edge* edge_of(Moves all) {
    targets_.clear();
    for (const Move* move : all)
      if (move->target >= 0) targets_.push_back(move->target);
    size_t ends = all.size() - targets_.size();
    return arena_.make(
        Edge{{all.begin(), ends}, all.from(ends), targets_.empty() ? nullptr : state_of_targets()});
  }

  const State* state_of_targets() {
    std::sort(targets_.begin(), targets_.end());
    targets_.erase(std::unique(targets_.begin(), targets_.end()), targets_.end());
    auto [number, is_new] = state_keys_.add(bytes_in(targets_));
    if (!is_new) return states_[number];
    State state{number, state_keys_.items<int>(number), {}, false};
    std::vector<State::Mask> masks;
    for (int at = 0; at < program_.width; at++) {
      uint64_t tests = 0;
      for (int own : targets_) tests |= points[own].tests[at];
      if (at == 0) tests &= ~uint64_t{1 << IS_TAKEN | 1 << ENDS};
      if (tests) masks.push_back({at, tests});
    }
    state.masks = arena_.copy(masks);
    for (int own : targets_)
      for (const Move* end : points[own].ends) state.is_final |= end->way.contexts.empty();
    states_.push_back(arena_.make(state));
    rows_.emplace_back();
    return states_.back();
  }

  const Program& program_;
  const Alphabet& alphabet_;
  Arena arena_;
  Numbering state_keys_, edge_keys_, fork_keys_;
  std::vector<const State*> states_;
  std::vector<Fork*> distinct_forks_;
  std::vector<Row> rows_; // by state
  size_t row_bytes_ = 0;
  ByText<int> places_;      // in a row: by state, and the tests passed that matter to it
  ByText<Choice*> choices_; // by fork, and what is known of its contexts
  ByText<Choice*> waiting_; // by edge's number, and the contexts that are open
  std::vector<Move*> moves_;
  std::vector<int> targets_, open_;
  Bits key_;
};

} // namespace vaux
