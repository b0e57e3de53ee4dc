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
        starts_(program.contexts.size()), seen_(2 * width_) {
    for (int number = 0; number < size_of(program.contexts); number++) {
      if (program.contexts[number].is_backward) set_bit(backward_.data(), number);
      if (program.contexts[number].is_negated) set_bit(negated_.data(), number);
    }
  }

  size_t bytes() const { return automaton.bytes() + arena_.bytes() + bytes_of(glances_); }

  // `letters` start and end with `boundary`, which is the letter of one.
  void read(const int* letters, int boundary) { letters_ = letters, boundary_ = boundary; }

  // The edge from a state over the token at this position, in a match.
  const Edge& edge(const State& state, int position) {
    Fork& fork = automaton.fork(automaton.step(state.number, letters_[position]));
    return fork.needed ? settle(fork, position) : *fork.choice->edge;
  }

private:
  static constexpr int MOST_NESTED = 8, FAR = 8;

  // What a letter says of the contexts that start on it: three sets of them.
  struct Glance {
    uint64_t *known, *met, *open;
  };

  // Its contexts stand before the token at `point`.
  const Edge& settle(Fork& fork, int point) {
    Descent descent(depth_, MOST_NESTED);
    const Glance left = glance(letters_[point - 1]), right = glance(letters_[point]);
    uint64_t* seen = seen_.data();
    for (int at = 0; at < width_; at++) {
      auto of_side = [&](const uint64_t* before, const uint64_t* after) {
        return (before[at] & backward_[at]) | (after[at] & ~backward_[at]);
      };
      each_bit(fork.needed[at] & ~of_side(left.known, right.known), at, [&](int context) {
        bool is_backward = program_.contexts[context].is_backward;
        learn(context, letters_[point - is_backward], is_backward ? left : right);
      });
      seen[width_ + at] = fork.needed[at] & of_side(left.open, right.open);
      seen[at] =
          fork.needed[at] & ~seen[width_ + at] & ~(of_side(left.met, right.met) ^ negated_[at]);
    }
    Choice* choice = &automaton.choice(fork, seen);
    while (!choice->edge) {
      const int context = choice->open[0];
      choice = &automaton.answer(*choice,
                                 is_met(context, point) != program_.contexts[context].is_negated);
    }
    return *choice->edge;
  }

  Glance glance(int letter) {
    if (size_of(glances_) <= letter) glances_.resize(letter + 1);
    uint64_t*& own = glances_[letter];
    if (!own) std::fill_n(own = arena_.room<uint64_t>(3 * width_), 3 * width_, 0);
    return {own, own + width_, own + 2 * width_};
  }

  void learn(int context, int letter, Glance own) {
    const State*& start = starts_[context];
    if (!start) start = &automaton.start(program_.contexts[context].start, 1);
    set_bit(own.known, context);
    if (!may_start(*start, context, letter)) return;
    const Step step = automaton.step(start->number, letter);
    if (step.is_found)
      set_bit(own.met, context);
    else if (!step.is_settled || step.target >= 0)
      set_bit(own.open, context);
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
    int state = starts_[context]->number;
    for (int count = 0; state >= 0 && count < CONTEXT_REACH; count++) {
      const int place = is_backward ? point - 1 - count : point + count;
      const Step step = automaton.step(state, letters_[place]);
      state = step.target;
      if (step.is_found) return true;
      if (!step.is_settled) {
        const Edge& edge = settle(automaton.fork(step), place + is_backward);
        if (is_found(edge)) return true;
        state = edge.target ? edge.target->number : -1;
      }
      if (count == FAR) automaton.is_far[context] = true;
      if (letters_[place] == boundary_) break;
    }
    return false;
  }

  const Program& program_;
  const Alphabet& alphabet_;
  const int width_;
  Bits backward_, negated_;
  std::vector<const State*> starts_;
  Bits seen_;
  std::vector<uint64_t*> glances_;
  Arena arena_;
  const int* letters_ = nullptr;
  int boundary_ = 0, depth_ = 0;
};

} // namespace vaux
