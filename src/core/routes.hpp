// The ways from a state to its next token or call, or to the end of its graph, through outputs,
// contexts and calls that read nothing.
// A route does not depend on who called the graph. See `vaux/engine/routes.py`.
#pragma once

#include "program.hpp"

namespace vaux {

// The step that ends a graph comes after all the arcs of its state.
constexpr int LEAVING = INT32_MAX;
constexpr int MOST_DEPTH = 1000; // of calls between two tokens

// Costs wrap around, which only a damaged image can make them do.
inline int64_t sum_of(int64_t first, int64_t second) {
  return static_cast<int64_t>(static_cast<uint64_t>(first) + static_cast<uint64_t>(second));
}

struct Way {
  Span<int> steps; // the arcs taken, whose numbers follow the order of writing
  Span<int> contexts;
  int64_t cost = 0;
};

inline Way joined(Arena& arena, const Way& first, const Way& second) {
  auto both = [&](Span<int> one, Span<int> two) {
    return one.empty() ? two : two.empty() ? one : arena.joined(one, two);
  };
  return {both(first.steps, second.steps), both(first.contexts, second.contexts),
          sum_of(first.cost, second.cost)};
}

struct Route {
  Way way;
  Arc arc; // its last, which reads a token or calls a graph
};

class Routes {
public:
  explicit Routes(const Program& program) : program_(program), closures_(program.finals.size()) {}

  struct Closure { // the tokens and calls, and the exits, that a state reaches in its graph
    Span<Route> routes;
    Span<Way> exits;
  };

  size_t bytes() const { return arena_.bytes() + bytes_of(closures_); }

  const Closure& closure(int state) {
    if (!closures_[state]) closures_[state] = arena_.make(close(state));
    return *closures_[state];
  }

private:
  struct Visit {
    int state;
    Way way;
    int before; // the visit that led to it
  };

  static bool is_no_worse(const Way& old, const Way& way) {
    auto is_shared = [&](int context) { return contains(way.contexts, context); };
    return old.cost <= way.cost && std::all_of(old.contexts.begin(), old.contexts.end(), is_shared);
  }

  Closure close(int start) {
    Descent descent(depth_, MOST_DEPTH);
    std::vector<Route> routes;
    std::vector<Way> exits;
    std::vector<Visit> visits, stack{{start, {}, -1}};
    while (!stack.empty()) {
      const Visit visit = stack.back();
      stack.pop_back();
      bool is_needless = false;
      for (const Visit& old : visits)
        is_needless |= old.state == visit.state && is_no_worse(old.way, visit.way);
      for (int at = visit.before; at >= 0; at = visits[at].before)
        is_needless |= visits[at].state == visit.state;
      if (is_needless) continue;
      visits.push_back(visit);
      if (visit.state == TAIL) {
        exits.push_back(visit.way);
        continue;
      }
      const size_t known = stack.size();
      auto go = [&](int target, const Way& way) {
        stack.push_back({target, way, size_of(visits) - 1});
      };
      auto after = [&](int step) {
        return Way{arena_.joined<int>(visit.way.steps, {&step, 1}), visit.way.contexts,
                   visit.way.cost};
      };
      for (int number = program_.first_arcs[visit.state];
           number < program_.first_arcs[visit.state + 1]; number++) {
        const Arc& arc = program_.arcs[number];
        Way way = after(number);
        if (arc.kind == Arc::TOKEN || arc.kind == Arc::CALL) routes.push_back({way, arc});
        if (arc.kind == Arc::OUTPUT)
          go(arc.target, joined(arena_, way, {{}, {}, program_.outputs[arc.value].cost}));
        if (arc.kind == Arc::CONTEXT) go(arc.target, joined(arena_, way, {{}, {&arc.value, 1}, 0}));
        if (arc.kind == Arc::CALL && has(program_.first(program_.starts[arc.value]), ENDS))
          for (const Way& out : closure(program_.starts[arc.value]).exits)
            go(arc.target, joined(arena_, way, out));
      }
      if (program_.finals[visit.state]) go(TAIL, after(LEAVING));
      std::reverse(stack.begin() + known, stack.end());
    }
    return {arena_.copy(routes), arena_.copy(exits)};
  }

  const Program& program_;
  Arena arena_;
  std::vector<const Closure*> closures_;
  int depth_ = 0;
};

} // namespace vaux
