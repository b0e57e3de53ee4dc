// A step of the automaton, with the contexts that it depends on. A context is searched for by the
// same automaton, away from the point where it stands. Most are settled by the first token that
// they look at, so each letter remembers which it settles, and how.
#pragma once

#include "automaton.hpp"

namespace vaux {

constexpr int CONTEXT_REACH = 64; // the most tokens that a context looks at

class Stepper {
public:
  Automaton automaton;

  Stepper(const Program& program, const Alphabet& alphabet)
      : automaton(program, alphabet), program_(program), alphabet_(alphabet),
        width_(program.context_width()), backward_(width_), negated_(width_),
        starts_(program.contexts.size()), holds_((MOST_NESTED + 1) * width_) {
    for (int number = 0; number < size_of(program.contexts); number++) {
      if (program.contexts[number].is_backward) set_bit(backward_.data(), number);
      if (program.contexts[number].is_negated) set_bit(negated_.data(), number);
    }
  }

  size_t bytes() const { return automaton.bytes() + arena_.bytes() + bytes_of(glances_); }

  // `letters` start and end with `boundary`, which is the letter of one.
  void read(const int* letters, int boundary) { letters_ = letters, boundary_ = boundary; }

  // The edge from a state over the token at `place`. Contexts stand before the token at `point`.
  const Edge& step(const State& state, int place, int point) {
    return settle(automaton.fork(state, letters_[place]), point);
  }

  const Edge& settle(Fork& fork, int point) {
    if (!fork.needed) return *fork.edge;
    Descent descent(depth_, MOST_NESTED);
    uint64_t* holds = &holds_[depth_ * width_];
    const Glance left = glance(letters_[point - 1]), right = glance(letters_[point]);
    for (int at = 0; at < width_; at++) {
      auto of_side = [&](const uint64_t* before, const uint64_t* after) {
        return fork.needed[at] & ((before[at] & backward_[at]) | (after[at] & ~backward_[at]));
      };
      uint64_t met = of_side(left.met, right.met);
      each_bit(of_side(left.open, right.open), at,
               [&](int context) { met |= uint64_t{is_met(context, point)} << context % 64; });
      holds[at] = fork.needed[at] & (met ^ negated_[at]);
    }
    return automaton.edge(fork, holds);
  }

private:
  static constexpr int MOST_NESTED = 8;

  struct Glance { // of the contexts that start on a letter: those that it meets, and may meet
    uint64_t *met, *open;
  };

  Glance glance(int letter) {
    if (size_of(glances_) <= letter) glances_.resize(letter + 1);
    Glance& own = glances_[letter];
    if (!own.met) {
      own = {arena_.room<uint64_t>(width_), arena_.room<uint64_t>(width_)};
      std::fill_n(own.met, width_, 0);
      std::fill_n(own.open, width_, ~uint64_t{0});
    }
    return own;
  }

  // Most contexts cannot even start on a given letter, which takes no step to see.
  bool may_start(const State& state, int context, int letter) const {
    const uint64_t* passed = alphabet_.passed(letter);
    auto is_passed = [&](State::Mask mask) { return (passed[mask.at] & mask.tests) != 0; };
    return std::any_of(state.masks.begin(), state.masks.end(), is_passed) ||
           has_bit(program_.first(program_.contexts[context].start), ENDS);
  }

  bool is_met(int context, int point) {
    const bool is_backward = program_.contexts[context].is_backward;
    const State*& start = starts_[context];
    if (!start) start = &automaton.start(program_.contexts[context].start, 1);
    const State* state = start;
    const int first = point - is_backward;
    auto learn = [&](bool is_so) {
      const Glance own = glance(letters_[first]);
      own.open[context / 64] &= ~(uint64_t{1} << context % 64);
      if (is_so) set_bit(own.met, context);
      return is_so;
    };
    if (!may_start(*state, context, letters_[first])) return learn(false);
    for (int count = 0; count < CONTEXT_REACH; count++) {
      const int place = is_backward ? first - count : first + count;
      Fork& fork = automaton.fork(*state, letters_[place]);
      const Edge& edge = settle(fork, place + is_backward);
      bool is_so = !edge.ends.empty() || (edge.target && edge.target->is_final);
      if (is_so || !edge.target || letters_[place] == boundary_)
        return count || fork.needed ? is_so : learn(is_so);
      state = edge.target;
    }
    return false;
  }

  const Program& program_;
  const Alphabet& alphabet_;
  const int width_;
  Bits backward_, negated_;
  std::vector<const State*> starts_;
  Bits holds_;
  std::vector<Glance> glances_;
  Arena arena_;
  const int* letters_ = nullptr;
  int boundary_ = 0, depth_ = 0;
};

} // namespace vaux
