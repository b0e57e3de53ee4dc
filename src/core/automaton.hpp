// The deterministic automaton that finds where matches end, built as far as the texts need it:
//
//     edge = automaton.edge(state, letter, holds);  state = edge.target;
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

struct Fork {
  int number;
  Moves moves;            // the ends first
  const uint64_t* needed; // the contexts of those moves, if they have any
  const Edge* edge;       // the only one if they have none, and else the last that was taken
  uint64_t* held;         // the contexts that held then
};

class Automaton {
public:
  Points points;

  Automaton(const Program& program, const Alphabet& alphabet)
      : points(program), program_(program), alphabet_(alphabet) {}

  size_t bytes() const {
    return points.bytes() + arena_.bytes() + state_keys_.bytes() + steps_.bytes() + forks_.bytes() +
           choices_.bytes() + edge_keys_.bytes() + fork_keys_.bytes();
  }

  const State& start(int state, int roles) {
    targets_ = {points.start(state, roles).number};
    return *state_of_targets();
  }

  Fork& fork(const State& state, int letter) {
    return *steps_.get(pair_of(state.number, letter), [&] {
      const uint64_t* passed = alphabet_.passed(letter);
      key_.assign(1, pair_of(state.number, has_bit(passed, IS_TAKEN)));
      for (auto [at, tests] : state.masks) key_.push_back(passed[at] & tests);
      Fork*& known = forks_[bytes_in(key_)];
      return known ? known : known = make_fork(state, passed);
    });
  }

  // `holds` has those of the fork's contexts that hold.
  const Edge& edge(Fork& fork, const uint64_t* holds) {
    const int width = program_.context_width();
    if (fork.edge && std::equal(holds, holds + width, fork.held)) return *fork.edge;
    key_.assign(holds, holds + width);
    key_.push_back(fork.number);
    const Edge*& known = choices_[bytes_in(key_)];
    if (!known) {
      moves_.clear();
      for (Move* move : fork.moves) {
        auto is_met = [&](int context) { return has_bit(holds, context); };
        if (std::all_of(move->way.contexts.begin(), move->way.contexts.end(), is_met))
          moves_.push_back(move);
      }
      known = edge_of_moves();
    }
    std::copy_n(holds, width, fork.held);
    return *(fork.edge = known);
  }

private:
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
      fork->held = arena_.room<uint64_t>(needed.size());
    } else {
      fork->edge = edge_of_moves();
    }
    distinct_forks_.push_back(fork);
    return fork;
  }

  const Edge* edge_of_moves() {
    auto [number, is_new] = edge_keys_.add(bytes_in(moves_));
    if (!is_new) return edges_[number];
    Moves all = edge_keys_.items<Move*>(number);
    targets_.clear();
    for (const Move* move : all)
      if (move->target >= 0) targets_.push_back(move->target);
    size_t ends = all.size() - targets_.size();
    edges_.push_back(arena_.make(Edge{
        {all.begin(), ends}, all.from(ends), targets_.empty() ? nullptr : state_of_targets()}));
    return edges_.back();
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
    return states_.back();
  }

  const Program& program_;
  const Alphabet& alphabet_;
  Arena arena_;
  Numbering state_keys_, edge_keys_, fork_keys_;
  std::vector<const State*> states_;
  std::vector<const Edge*> edges_;
  std::vector<Fork*> distinct_forks_;
  Memo<Fork*> steps_;           // by state and letter
  ByText<Fork*> forks_;         // by state, and the tests passed that matter to it
  ByText<const Edge*> choices_; // by fork, and the contexts that hold
  std::vector<Move*> moves_;
  std::vector<int> targets_;
  Bits key_;
};

} // namespace vaux
