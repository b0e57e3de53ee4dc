// The transducer's states and moves: routes, as they run in one copy of their graph.
//
// A graph leads back to itself by tail calls only, so it is needed with finitely many ways out.
// These copies are made as the texts first need them. See `vaux/engine/points.py`.
#pragma once

#include "routes.hpp"

namespace vaux {

// These two hold only for the `Points` that gave them.
using PointId = Index<struct PointKind>; // a place among its points
using MoveId = Index<struct MoveKind>;   // a place among its moves

constexpr PointId NO_POINT(-1);

struct Copy { // a graph with one way out: when it ends, the point `resume` goes on
  PointId resume;
  RolesId roles;
};

struct Point { // a state in one copy of its graph
  StateId state;
  Copy copy;
  Set tests;     // by which it can read the next token, and ENDS if it can end the match
  bool is_final; // it can end the match, whatever the contexts
};

// The routes by which a point reaches a token: out of some graphs, and into others. They lie behind
// it. Which of their ways is the best matters only once a match is found; see `paths.hpp`.
struct Course {
  Handle next; // another one of the same move, or 0
  RolesId roles;
  int count;

  Span<RouteId> routes() const { return behind<RouteId>(*this, count); }
};

struct Move { // from a point, it reads one token or, with no target, ends the match
  PointId source, target;
  TestId test;
  Handle contexts; // that it needs; 0 for none
  Handle courses;  // the first
};

class Points {
public:
  explicit Points(const Program& program)
      : program_(program), routes_(program),
        starting_(program.test_count(), program.starts.indexes(),
                  [&](UnitId unit) { return program.first(program.starts[unit]); }),
        may_start_(program.test_count() + program.starts.size()), tests_(program.width) {}

  size_t bytes() const {
    return arena_.bytes() + routes_.bytes() + bytes_of(points_) + by_place_.bytes() +
           bytes_of(moves_) + by_test_.bytes() + context_lists_.bytes();
  }

  // These two references hold until the next point or move is made.
  const Point& operator[](PointId id) const { return points_[id]; }
  const Move& move(MoveId id) const { return moves_[id]; }

  const Routes& routes() const { return routes_; }
  const Course& course(Handle handle) const { return *arena_.at<Course>(handle); }
  bool is_gap(const Move& move) const { return program_.is_gap(course(move.courses).roles); }

  int size() const { return size_of(points_); }
  PointId start(StateId state, RolesId roles) {
    return point(state, {.resume = NO_POINT, .roles = roles});
  }

  Span<ContextId> contexts(const Move& move) const {
    return move.contexts ? context_lists_.entry(move.contexts).items<ContextId>()
                         : Span<ContextId>();
  }

  // The moves that read a token by this test, or with ENDS end the match.
  IndexRange<MoveId> moves(PointId from, TestId test) {
    return by_test_.get(pair_of(from, test), [&] {
      found_.clear();
      found_contexts_.clear();
      test_ = test;
      may_start_[test.number] = test;
      for (UnitId unit : starting_.of(test)) may_start_[program_.test_count() + unit.number] = test;
      go_on(from);
      return keep_found(from);
    });
  }

private:
  struct Found { // a course, with contexts that open it
    PointId target;
    bool is_gap;
    int context_count, first_context;
    Handle course;

    // Only a gap may pass over another match, so it is not like any other course.
    auto kind() const { return std::pair(target, is_gap); }
  };

  // Courses of one kind share their moves: one for each set of contexts that has no other in it.
  IndexRange<MoveId> keep_found(PointId source) {
    std::sort(found_.begin(), found_.end(), [](const Found& one, const Found& other) {
      return std::pair(one.kind(), one.context_count) <
             std::pair(other.kind(), other.context_count);
    });
    const MoveId first = moves_.after_last();
    MoveId alike = first;
    const Found* last = nullptr;
    for (const Found& found : found_) {
      if (last && last->kind() == found.kind())
        arena_.at<Course>(last->course)->next = found.course;
      else
        alike = moves_.after_last();
      last = &found;
      const Span<ContextId> needed(found_contexts_.data() + found.first_context,
                                   found.context_count);
      auto is_wider = [&](const Move& move) { return has_all(needed, contexts(move)); };
      if (std::any_of(moves_.begin() + alike.number, moves_.end(), is_wider)) continue;
      moves_.push_back(
          {.source = source,
           .target = found.target,
           .test = test_,
           .contexts = needed.empty() ? 0 : context_lists_.add(bytes_in(&needed[0], needed.size())),
           .courses = moves_.has(alike) ? moves_[alike].courses : found.course});
    }
    return {.first = first, .after_last = moves_.after_last()};
  }

  // Calls `then` while the route is added to the course in hand.
  template <class Then> void along(RouteId route, Then then) {
    Descent descent(depth_, MOST_DEPTH);
    const size_t routes = course_.size(), contexts = contexts_.size();
    for (Span<ContextId> need : Span(routes_[route].needs)) {
      course_.push_back(route);
      for (ContextId context : need) contexts_.push_back(context);
      then();
      course_.resize(routes);
      contexts_.resize(contexts);
    }
  }

  // In the point's own graph, or after its end.
  void go_on(PointId from) {
    const StateId state = points_[from].state;
    const Copy copy = points_[from].copy;
    if (test_ != ENDS && has(program_.first(state), test_)) read(state, copy);
    if (!has(program_.first(state), ENDS)) return;
    if (copy.resume == NO_POINT ? test_ != ENDS : !has(points_[copy.resume].tests, test_)) return;
    along(routes_.closure(state).exit,
          [&] { copy.resume == NO_POINT ? add_found(NO_POINT, NO_ROLES) : go_on(copy.resume); });
  }

  void read(StateId state, Copy copy) {
    for (RouteId route : routes_.closure(state).reading) {
      if (may_start_[routes_.label(route)] != test_) continue;
      const Arc arc = routes_[route].arc;
      const RolesId roles = program_.inner_roles(copy.roles, arc.roles);
      along(route, [&] {
        if (arc.kind == Arc::TOKEN) return add_found(after_token(arc.target, copy), roles);
        const PointId resume = arc.target == TAIL ? copy.resume : point(arc.target, copy);
        read(program_.starts[arc.unit()], {.resume = resume, .roles = roles});
      });
    }
  }

  // A graph that has nothing left to do returns at once, so that fewer states differ.
  PointId after_token(StateId state, Copy copy) {
    while (copy.resume != NO_POINT && program_.finals[state] && program_.arcs_of(state).empty()) {
      course_.push_back(Routes::RETURN);
      state = points_[copy.resume].state;
      copy = points_[copy.resume].copy;
    }
    return point(state, copy);
  }

  void add_found(PointId target, RolesId roles) {
    const Course course{.next = 0, .roles = roles, .count = size_of(course_)};
    found_.push_back({.target = target,
                      .is_gap = program_.is_gap(roles),
                      .context_count = size_of(contexts_),
                      .first_context = size_of(found_contexts_),
                      .course = arena_.put(course, Span(course_))});
    extend(found_contexts_, contexts_);
  }

  PointId point(StateId state, Copy copy) {
    const Handle owner = state.number + 1;
    return by_place_.get(owner, pair_of(copy.resume, copy.roles), [&] {
      Point made{.state = state, .copy = copy, .tests = program_.first(state), .is_final = false};
      if (has(made.tests, ENDS))
        for (const Way& out : routes_.closure(state).exits) made.is_final |= out.contexts.empty();
      if (has(made.tests, ENDS) && copy.resume != NO_POINT) {
        add_to(tests_, made.tests);
        tests_[0] &= ~ENDS_BIT;
        add_to(tests_, points_[copy.resume].tests);
        move_to_masks(tests_, masks_);
        made.tests = arena_.copy(masks_);
        made.is_final &= points_[copy.resume].is_final;
      }
      return points_.add(made);
    });
  }

  const Program& program_;
  Routes routes_;
  const Holders<TestId, UnitId> starting_; // for each test, the units that may start by it
  std::vector<TestId> may_start_; // by a route's label: the test in hand, if it may start by it

  Arena arena_;
  VectorBy<PointId, Point> points_;
  VectorBy<MoveId, Move> moves_;
  Memo<PointId> by_place_;
  Memo<IndexRange<MoveId>> by_test_;
  ByText<bool> context_lists_;
  // Of the moves in hand.
  TestId test_;
  int depth_ = 0;
  std::vector<Found> found_;
  std::vector<RouteId> course_;
  std::vector<ContextId> contexts_, found_contexts_;
  Bits tests_;
  std::vector<Mask> masks_;
};

} // namespace vaux
