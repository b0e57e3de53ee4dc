// The transducer's states and moves: routes, as they run in one copy of their graph.
//
// A graph leads back to itself by tail calls only, so it is needed with finitely many ways out.
// These copies are made as the texts first need them. See `vaux/engine/points.py`.
#pragma once

#include "routes.hpp"

namespace vaux {

constexpr int NO_POINT = -1;

struct Copy { // a graph with one way out: when it ends, the point `resume` goes on
  int resume, roles;
};

struct Point { // a state in one copy of its graph
  int state;
  Copy copy;
  Set tests;     // by which it can read the next token, and ENDS if it can end the match
  bool is_final; // it can end the match, whatever the contexts
};

struct Move { // a way from a point to read one token or, with no target, to end the match
  int source, target;
  int test;
  Handle contexts; // 0 for none
  int64_t cost;
  int roles;
  Handle steps;
};

struct Effects {
  Span<int> outputs; // one in a gap has its bits inverted
  Span<int> graphs;
};

class Points {
public:
  struct Range {
    int first, end;
  };

  explicit Points(const Program& program)
      : program_(program), routes_(program),
        starting_(64 * program.width, size_of(program.starts),
                  [&](int unit) { return program.first(program.starts[unit]); }),
        may_start_(program.starts.size()), tests_(program.width) {}

  size_t bytes() const {
    return arena_.bytes() + routes_.bytes() + bytes_of(points_) + by_place_.bytes() +
           bytes_of(moves_) + by_test_.bytes() + context_lists_.bytes();
  }

  // These two references hold until the next point or move is made.
  const Point& operator[](int number) const { return points_[number]; }
  const Move& move(int number) const { return moves_[number]; }

  int size() const { return size_of(points_); }
  int start(int state, int roles) { return point(state, {NO_POINT, roles}); }

  Span<int> steps(const Move& own) const {
    const Path& path = *arena_.at<Path>(own.steps);
    return behind<int>(path, path.count);
  }

  Span<int> contexts(const Move& own) const {
    return own.contexts ? context_lists_.entry(own.contexts).items<int>() : Span<int>();
  }

  // The numbers of the moves that read a token by this test, or with ENDS end the match.
  Range moves(int from, int test) {
    return by_test_.get(pair_of(from, test), [&] {
      const int first = size_of(moves_);
      source_ = from, test_ = test;
      for (int unit : starting_.of(test)) may_start_[unit] = test;
      go_on(from, 0);
      return Range{first, size_of(moves_)};
    });
  }

  // Finds what a move says, and which graphs it enters.
  const Effects& effects(const Move& own) {
    const Effects*& known = arena_.at<Path>(own.steps)->effects;
    if (known) return *known;
    std::vector<int> roles, outputs, graphs; // the roles of the open graphs, the innermost last
    for (int at = own.source; at != NO_POINT; at = points_[at].copy.resume)
      roles.insert(roles.begin(), points_[at].copy.roles);
    for (int step : steps(own)) {
      require(!roles.empty(), "a graph ends twice");
      if (step == LEAVING) {
        roles.pop_back();
        continue;
      }
      const Arc& arc = program_.arcs[step];
      int inner = program_.inner_roles(roles.back(), arc.roles);
      if (arc.kind == Arc::OUTPUT)
        outputs.push_back(program_.is_gap(inner) ? ~arc.value : arc.value);
      if (arc.kind != Arc::CALL) continue;
      if (!program_.is_gap(inner) && !program_.names[arc.value].empty())
        graphs.push_back(arc.value);
      if (arc.target == TAIL) roles.pop_back();
      roles.push_back(inner);
    }
    return *(known = arena_.make(Effects{arena_.copy(outputs), arena_.copy(graphs)}));
  }

private:
  struct Path {             // its steps lie behind it
    const Effects* effects; // once it has been taken
    size_t count;
  };

  // Calls `then(cost)` while the way is added to the move in hand.
  template <class Then> void along(const Way& way, int64_t cost, Then then) {
    Descent descent(depth_, MOST_DEPTH);
    const size_t steps = steps_.size(), contexts = contexts_.size();
    for (int step : way.steps) steps_.push_back(step);
    for (int context : way.contexts) contexts_.push_back(context);
    then(sum_of(cost, way.cost));
    steps_.resize(steps), contexts_.resize(contexts);
  }

  // In the point's own graph, or after its end.
  void go_on(int from, int64_t cost) {
    const int state = points_[from].state;
    const Copy copy = points_[from].copy;
    if (test_ != ENDS && has(program_.first(state), test_)) read(state, copy, cost);
    if (!has(program_.first(state), ENDS)) return;
    if (copy.resume == NO_POINT ? test_ != ENDS : !has(points_[copy.resume].tests, test_)) return;
    for (const Way& out : routes_.closure(state).exits)
      along(out, cost, [&](int64_t sum) {
        copy.resume == NO_POINT ? add_move(NO_POINT, 0, sum) : go_on(copy.resume, sum);
      });
  }

  void read(int state, Copy copy, int64_t cost) {
    for (const Route& route : routes_.closure(state).routes) {
      const Arc& arc = route.arc;
      const bool is_token = arc.kind == Arc::TOKEN;
      if (is_token ? arc.value != test_ : may_start_[arc.value] != test_) continue;
      const int roles = program_.inner_roles(copy.roles, arc.roles);
      along(route.way, cost, [&](int64_t sum) {
        if (is_token) return add_move(after_token(arc.target, copy), roles, sum);
        const int resume = arc.target == TAIL ? copy.resume : point(arc.target, copy);
        read(program_.starts[arc.value], {resume, roles}, sum);
      });
    }
  }

  // A graph that has nothing left to do returns at once, so that fewer states differ.
  int after_token(int state, Copy copy) {
    while (copy.resume != NO_POINT && program_.finals[state] &&
           program_.first_arcs[state] == program_.first_arcs[state + 1]) {
      steps_.push_back(LEAVING);
      state = points_[copy.resume].state, copy = points_[copy.resume].copy;
    }
    return point(state, copy);
  }

  void add_move(int target, int roles, int64_t cost) {
    const Handle contexts = contexts_.empty() ? 0 : context_lists_.add(bytes_in(contexts_));
    const Handle steps = arena_.put(Path{nullptr, steps_.size()}, Span(steps_));
    moves_.push_back({source_, target, test_, contexts, cost, roles, steps});
  }

  int point(int state, Copy copy) {
    const Handle owner = state + 1;
    return by_place_.get(owner, pair_of(copy.resume, copy.roles), [&] {
      Point made{state, copy, program_.first(state), false};
      if (has(made.tests, ENDS))
        for (const Way& out : routes_.closure(state).exits) made.is_final |= out.contexts.empty();
      if (has(made.tests, ENDS) && copy.resume != NO_POINT) {
        add_to(tests_, made.tests);
        tests_[0] &= ~uint64_t{1 << ENDS};
        add_to(tests_, points_[copy.resume].tests);
        move_to_masks(tests_, masks_);
        made.tests = arena_.copy(masks_);
        made.is_final &= points_[copy.resume].is_final;
      }
      points_.push_back(made);
      return size() - 1;
    });
  }

  const Program& program_;
  Routes routes_;
  const Holders starting_;     // for each test, the units that may start by it
  std::vector<int> may_start_; // by unit: the test in hand, if it is among them

  Arena arena_;
  std::vector<Point> points_;
  std::vector<Move> moves_;
  Memo<int> by_place_;
  Memo<Range> by_test_;
  ByText<bool> context_lists_;
  // Of the moves in hand.
  int source_ = 0, test_ = 0, depth_ = 0;
  std::vector<int> steps_, contexts_;
  Bits tests_;
  std::vector<Mask> masks_;
};

} // namespace vaux
