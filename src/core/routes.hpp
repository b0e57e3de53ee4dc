// The ways from a state to its next token or call, or to the end of its graph, through outputs,
// contexts and calls that read nothing.
// A route does not depend on who called the graph. See `vaux/engine/routes.py`.
#pragma once

#include <map>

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

using RouteId = Index<struct RouteKind>; // a place among the routes of one `Routes`

struct Route {                 // all the ways from a state to one arc, or to the end of its graph
  Arc arc = {};                // it reads a token or calls a graph
  Span<Way> ways;              // the best first
  Span<Span<ContextId>> needs; // a way is open if all the contexts of one of these hold
};

inline bool has_all(Span<ContextId> contexts, Span<ContextId> others) {
  return std::all_of(others.begin(), others.end(),
                     [&](ContextId context) { return contains(contexts, context); });
}

class Routes {
public:
  static constexpr RouteId RETURN{0}; // out of a graph that has nothing left to do

  explicit Routes(const Program& program) : program_(program), closures_(program.finals.size()) {
    add({}, {{.steps = {&LEAVING, 1}}});
  }

  struct Closure { // the tokens and calls, and the end, that a state reaches in its graph
    IndexRange<RouteId> reading;
    RouteId exit;
    Span<Way> exits; // the ways of that route, in the order of writing
  };

  size_t bytes() const { return arena_.bytes() + bytes_of(closures_) + bytes_of(routes_); }

  // The reference holds until the next closure is made.
  const Route& operator[](RouteId id) const { return routes_[id]; }

  // Its test, or else the count of tests and its unit. Most routes are told to fail by this alone.
  int label(RouteId id) const { return labels_[id]; }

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
    return old.cost <= way.cost && has_all(way.contexts, old.contexts);
  }

  RouteId add(const Arc& arc, std::vector<Way> ways) {
    std::stable_sort(ways.begin(), ways.end(),
                     [](const Way& one, const Way& other) { return one.cost < other.cost; });
    std::vector<Span<ContextId>> needs;
    for (const Way& way : ways) {
      auto is_less = [&](Span<ContextId> need) { return has_all(way.contexts, need); };
      if (std::any_of(needs.begin(), needs.end(), is_less)) continue;
      std::erase_if(needs, [&](Span<ContextId> need) { return has_all(need, way.contexts); });
      needs.push_back(way.contexts);
    }
    labels_.push_back(arc.value + (arc.kind == Arc::CALL) * program_.test_count());
    return routes_.add(Route{.arc = arc, .ways = arena_.copy(ways), .needs = arena_.copy(needs)});
  }

  Closure close(StateId start) {
    Descent descent(depth_, MOST_DEPTH);
    std::map<ArcId, std::vector<Way>> reading;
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
        if (arc.kind == Arc::TOKEN || arc.kind == Arc::CALL) reading[step].push_back(way);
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
    const RouteId first = routes_.after_last();
    for (auto& [step, ways] : reading) add(program_.arcs[step], std::move(ways));
    const RouteId exit = add({}, exits);
    return {.reading = {first, exit}, .exit = exit, .exits = arena_.copy(exits)};
  }

  const Program& program_;
  Arena arena_;
  VectorBy<RouteId, Route> routes_;
  VectorBy<RouteId, int> labels_;
  VectorBy<StateId, const Closure*> closures_;
  int depth_ = 0;
};

} // namespace vaux
