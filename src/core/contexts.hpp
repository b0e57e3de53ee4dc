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

  Stepper(const Program& program, Alphabet& alphabet)
      : automaton(program), program_(program), alphabet_(alphabet), width_(program.context_width()),
        backward_(2 * width_), negated_(width_), starts_(program.contexts.size()),
        opening_(64 * program.width, size_of(program.contexts),
                 [&](int own) { return program.first(program.contexts[own].start); }) {
    for (int number = 0; number < size_of(program.contexts); number++) {
      const Context& context = program.contexts[number];
      for (int set = 0; context.is_backward && set < 2; set++)
        set_bit(&backward_[set * width_], number);
      if (context.is_negated) set_bit(negated_.data(), number);
    }
  }

  size_t bytes() const { return automaton.bytes() + arena_.bytes() + by_test_.bytes(); }

  // `letters` start and end with a boundary.
  void read(Letter* const* letters) { letters_ = letters; }

  // The edge that a step comes to, if its contexts stand before the token at `point`.
  Step settled(Step step, int point) {
    return step.kind == Step::EDGE ? step : settle(step, point);
  }

private:
  static constexpr int MOST_NESTED = 8, FAR = 8, IN_GAP = 1;

  Step settle(Step fork, int point) {
    Descent descent(depth_, MOST_NESTED);
    const uint64_t *left = glance(*letters_[point - 1]), *right = glance(*letters_[point]);
    const uint64_t* backward = backward_.data();
    Step step = automaton.narrowed(
        fork, [=](int at) { return (left[at] & backward[at]) | (right[at] & ~backward[at]); });
    while (step.kind == Step::CHOICE) {
      Choice& choice = automaton.choice(step);
      const int context = choice.open()[0];
      step =
          automaton.answer(choice, is_met(context, point) != program_.contexts[context].is_negated);
    }
    return step;
  }

  bool is_met(int context, int point) {
    const bool is_backward = program_.contexts[context].is_backward;
    Handle state = starts_[context];
    if (!state)
      state = starts_[context] = automaton.start(program_.contexts[context].start, IN_GAP);
    for (int count = 0; state && count < CONTEXT_REACH; count++) {
      const int place = is_backward ? point - 1 - count : point + count;
      const Step edge = settled(automaton.step(state, *letters_[place]), place + is_backward);
      if (edge.is_found) return true;
      if (count == FAR) automaton.is_far[context] = true;
      state = letters_[place] == letters_[0] ? 0 : edge.target;
    }
    return false;
  }

  // Of the contexts that start on this letter, those that fail and those that are still open.
  const uint64_t* glance(Letter& letter) {
    return letter.glance ? letter.glance : letter.glance = glance_of(letter.tests);
  }

  const uint64_t* glance_of(const uint64_t* tests) {
    sets_.assign(2 * width_, 0);
    for (int word = 0; word < program_.width; word++)
      each_bit(tests[word], word, [&](int test) {
        if (opening_.of(test).empty()) return;
        const uint64_t* own = by_test_.get(test, [&] { return opened_by(test); });
        for (int at = 0; at < 2 * width_; at++) sets_[at] |= own[at];
      });
    for (int at = 0; at < width_; at++) { // from met and begun, to failed and open
      const uint64_t met = sets_[at], open = sets_[width_ + at] &= ~met;
      sets_[at] = ~open & ~(met ^ negated_[at]);
    }
    return alphabet_.kept(sets_);
  }

  // The contexts that a token meets by this test alone, and those that it begins to meet.
  const uint64_t* opened_by(int test) {
    Points& points = automaton.points;
    Bits sets(2 * width_);
    for (int context : opening_.of(test)) {
      set_bit(&sets[width_], context);
      auto [number, end] =
          points.moves(points.start(program_.contexts[context].start, IN_GAP), test);
      for (; number < end; number++)
        if (const Move& move = points.move(number);
            !move.contexts && (move.target == NO_POINT || points[move.target].is_final))
          set_bit(sets.data(), context);
    }
    return arena_.copy(sets).begin();
  }

  const Program& program_;
  Alphabet& alphabet_;
  const int width_;
  Bits backward_, negated_, sets_;
  std::vector<Handle> starts_;
  const Holders opening_; // for each test, the contexts that may start by it
  Memo<const uint64_t*> by_test_;
  Arena arena_;
  Letter* const* letters_ = nullptr;
  int depth_ = 0;
};

} // namespace vaux
