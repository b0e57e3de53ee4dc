// The transducer's states and moves: routes, as they run in one copy of their graph.
//
// A graph leads back to itself by tail calls only, so it is needed with finitely many ways out.
// These copies are made as the texts first need them. See `vaux/engine/points.py`.
#pragma once

#include "routes.hpp"

namespace vaux {

struct Point;

struct Copy { // a graph with one way out: when it ends, `resume` goes on, if there is one
  int number;
  Point* resume;
  int roles;
};

struct Effects {
  Span<int> outputs; // one in a gap has its bits inverted
  Span<int> graphs;
};

struct Move {         // a way from a point to read one token or, with no target, to end the match
  int source, target; // the numbers of points; -1 for none
  int test, roles;
  Way way;
  const Effects* effects = nullptr; // once it has been taken
};
using Moves = Span<Move*>;

struct Point { // a state in one copy of its graph
  int number, state;
  const Copy* copy;
  const uint64_t* tests; // by which it can read the next token
  Moves ends;
};

class Points {
public:
  explicit Points(const Program& program) : program_(program), routes_(program) {}

  size_t bytes() const {
    return arena_.bytes() + routes_.bytes() + copies_.bytes() + by_place_.bytes() + moves_.bytes();
  }

  int size() const { return size_of(points_); }
  const Point& operator[](int number) const { return *points_[number]; }
  const Point& start(int state, int roles) { return *point(state, copy(nullptr, roles)); }

  Moves moves(const Point& from, int test) {
    return moves_.get(pair_of(from.number, test), [&] {
      Descent descent(depth_, MOST_DEPTH);
      std::vector<Move*> found;
      if (has_bit(program_.first(from.state), test))
        for (const Route& route : routes_.reading(from.state, test))
          found.push_back(move(from, route));
      const Point* caller = from.copy->resume;
      if (caller && has_bit(program_.first(from.state), ENDS) && has_bit(caller->tests, test))
        add_after_exits(from, moves(*caller, test), found);
      return arena_.copy(found);
    });
  }

  // Finds what a move says, and which graphs it enters.
  const Effects& effects(Move& move) {
    if (move.effects) return *move.effects;
    std::vector<int> roles, outputs, graphs; // the roles of the open graphs, the innermost last
    for (const Copy* own = points_[move.source]->copy; own;
         own = own->resume ? own->resume->copy : nullptr)
      roles.insert(roles.begin(), own->roles);
    for (int step : move.way.steps) {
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
    return *(move.effects = arena_.make(Effects{arena_.copy(outputs), arena_.copy(graphs)}));
  }

private:
  Move* move(const Point& from, const Route& route) {
    const Copy* own = from.copy;
    for (int number : route.opened) {
      const Arc& call = program_.arcs[number];
      own = copy(call.target == TAIL ? own->resume : point(call.target, own),
                 program_.inner_roles(own->roles, call.roles));
    }
    const Arc& arc = program_.arcs[route.arc];
    Move made{from.number, -1, arc.value, program_.inner_roles(own->roles, arc.roles), route.way};
    int state = arc.target;
    leavings_.clear();
    // A graph that has nothing left to do returns at once, so that fewer states differ.
    while (own->resume && program_.finals[state] &&
           program_.first_arcs[state] == program_.first_arcs[state + 1]) {
      leavings_.push_back(LEAVING);
      state = own->resume->state;
      own = own->resume->copy;
    }
    if (!leavings_.empty()) made.way.steps = arena_.joined<int>(made.way.steps, leavings_);
    made.target = point(state, own)->number;
    return arena_.make(made);
  }

  void add_after_exits(const Point& from, Moves later, std::vector<Move*>& found) {
    for (const Way& out : routes_.exits(from.state))
      for (const Move* own : later)
        found.push_back(arena_.make(
            Move{from.number, own->target, own->test, own->roles, joined(arena_, out, own->way)}));
  }

  const Copy* copy(Point* resume, int roles) {
    return copies_.get(pair_of(resume ? resume->number : -1, roles),
                       [&] { return arena_.make(Copy{copy_count_++, resume, roles}); });
  }

  Point* point(int state, const Copy* own) {
    return by_place_.get(pair_of(state, own->number), [&] {
      Point* made = arena_.make(Point{size(), state, own, program_.first(state), {}});
      points_.push_back(made);
      if (!has_bit(made->tests, ENDS)) return made;
      Move end{-1, -1, 0, 0, {}}, *last = &end;
      std::vector<Move*> ends;
      add_after_exits(*made, own->resume ? own->resume->ends : Moves(&last, 1), ends);
      made->ends = arena_.copy(ends);
      if (own->resume) {
        uint64_t* tests = arena_.room<uint64_t>(program_.width);
        for (int at = 0; at < program_.width; at++)
          tests[at] = made->tests[at] | own->resume->tests[at];
        made->tests = tests;
      }
      return made;
    });
  }

  const Program& program_;
  Routes routes_;
  Arena arena_;
  std::vector<Point*> points_;
  Memo<const Copy*> copies_;
  Memo<Point*> by_place_;
  Memo<Moves> moves_;
  std::vector<int> leavings_;
  int copy_count_ = 0, depth_ = 0;
};

} // namespace vaux
