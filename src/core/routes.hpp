// The ways from a state to its next token or call, or to the end of its graph, through outputs,
// contexts and calls that read nothing.
// A route does not depend on who called the graph. See `vaux/engine/routes.py`.
#pragma once

#include "program.hpp"

namespace vaux {

// The step that ends a graph comes after all the arcs of its state.
constexpr ArcId LEAVING(INT32_MAX);
constexpr int MOST_DEPTH = 1000; // of calls between two tokens

// Costs wrap around, which only a damaged image can make them do.
inline int64_t sum_of(int64_t first, int64_t second) {
  return static_cast<int64_t>(static_cast<uint64_t>(first) + static_cast<uint64_t>(second));
}

struct Way {
  Span<ArcId> steps = {}; // the arcs taken, whose numbers follow the order of writing
  Span<ContextId> contexts = {};
  int64_t cost = 0;
};

inline Way joined(Arena& arena, const Way& first, const Way& second) {
  auto both = [&](auto one, auto two) {
    return one.empty() ? two : two.empty() ? one : arena.joined(one, two);
  };
  return {.steps = both(first.steps, second.steps),
          .contexts = both(first.contexts, second.contexts),
          .cost = sum_of(first.cost, second.cost)};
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

  const Closure& closure(StateId state) {
    if (!closures_[state]) closures_[state] = arena_.make(close(state));
    return *closures_[state];
  }

private:
  using VisitId = Index<struct VisitKind>; // a place among the visits of one closure
  static constexpr VisitId NO_VISIT{-1};

  struct Visit {
    StateId state;
    Way way;
    VisitId before; // that led to it
  };

  static bool is_no_worse(const Way& old, const Way& way) {
    auto is_shared = [&](ContextId context) { return contains(way.contexts, context); };
    return old.cost <= way.cost && std::all_of(old.contexts.begin(), old.contexts.end(), is_shared);
  }

  Closure close(StateId start) {
    Descent descent(depth_, MOST_DEPTH);
    std::vector<Route> routes;
    std::vector<Way> exits;
    VectorBy<VisitId, Visit> visits;
    std::vector<Visit> stack{{.state = start, .way = {}, .before = NO_VISIT}};
    while (!stack.empty()) {
      const Visit visit = stack.back();
      stack.pop_back();
      bool is_needless = false;
      for (const Visit& old : visits)
        is_needless |= old.state == visit.state && is_no_worse(old.way, visit.way);
      for (VisitId at = visit.before; at != NO_VISIT; at = visits[at].before)
        is_needless |= visits[at].state == visit.state;
      if (is_needless) continue;
      const VisitId current = visits.add(visit);
      if (visit.state == TAIL) {
        exits.push_back(visit.way);
        continue;
      }
      const size_t known = stack.size();
      auto go = [&](StateId target, const Way& way) {
        stack.push_back({.state = target, .way = way, .before = current});
      };
      auto after = [&](ArcId step) {
        return Way{.steps = arena_.joined(visit.way.steps, {&step, 1}),
                   .contexts = visit.way.contexts,
                   .cost = visit.way.cost};
      };
      for (ArcId step : program_.arcs_of(visit.state)) {
        const Arc& arc = program_.arcs[step];
        Way way = after(step);
        if (arc.kind == Arc::TOKEN || arc.kind == Arc::CALL)
          routes.push_back({.way = way, .arc = arc});
        if (arc.kind == Arc::OUTPUT)
          go(arc.target, joined(arena_, way, {.cost = program_.outputs[arc.output()].cost}));
        if (arc.kind == Arc::CONTEXT)
          go(arc.target, joined(arena_, way, {.contexts = {arena_.make(arc.context()), 1}}));
        if (arc.kind == Arc::CALL && has(program_.first(program_.starts[arc.unit()]), ENDS))
          for (const Way& out : closure(program_.starts[arc.unit()]).exits)
            go(arc.target, joined(arena_, way, out));
      }
      if (program_.finals[visit.state]) go(TAIL, after(LEAVING));
      std::reverse(stack.begin() + known, stack.end());
    }
    return {.routes = arena_.copy(routes), .exits = arena_.copy(exits)};
  }

  const Program& program_;
  Arena arena_;
  VectorBy<StateId, const Closure*> closures_;
  int depth_ = 0;
};

} // namespace vaux
