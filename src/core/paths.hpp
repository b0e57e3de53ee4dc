// The best path of a move, and what it says. See `vaux/engine/paths.py`.
//
// A context that only chooses among paths cannot change where a match ends, so it is not tested
// until a match is found. Each move remembers its choices as a tree: a question asks for a context,
// and the answers lead to further questions and at last to a path.
#pragma once

#include <optional>

#include "points.hpp"

namespace vaux {

class PassedOutput { // one that a path passes, in the room of its index alone
public:
  PassedOutput(OutputId id, bool is_in_gap) : number_(id.number), is_in_gap_(is_in_gap) {}

  OutputId id() const { return OutputId(number_); }
  bool is_in_gap() const { return is_in_gap_; }

private:
  unsigned number_ : 31;
  unsigned is_in_gap_ : 1;
};

struct Effects {
  Span<PassedOutput> outputs;
  Span<UnitId> graphs;
};

struct Path { // over one token
  Way way;    // its contexts are left out
  RolesId roles = NO_ROLES;
  const Effects* effects = nullptr; // once it has been taken
};

// Of two ways from one point. Of equally cheap ones, that which was written first wins.
inline bool is_better(const Way& one, int64_t cost, const Way& other, int64_t other_cost) {
  if (cost != other_cost) return cost < other_cost;
  return std::lexicographical_compare(one.steps.begin(), one.steps.end(), other.steps.begin(),
                                      other.steps.end());
}

class Paths {
public:
  Paths(const Program& program, const Points& points) : program_(program), points_(points) {}

  size_t bytes() const { return arena_.bytes() + bytes_of(trees_); }

  // For a move whose own contexts hold. `holds(context)` tells of the others.
  template <class Holds> Path& best(MoveId move, Holds holds) {
    if (!trees_.has(move)) trees_.resize(2 * move.number + 1);
    Branch branch = trees_[move];
    while (branch.is_question) {
      const Question& question = *arena_.at<Question>(branch.node);
      branch = question.answers[holds(question.context)];
    }
    return *arena_.at<Path>(branch.node ? branch.node : grow(move, holds));
  }

  // Finds what a path from this point says, and which graphs it enters.
  const Effects& effects(PointId source, Path& path) {
    if (!path.effects) path.effects = effects_of(source, path.way.steps);
    return *path.effects;
  }

private:
  struct Branch {
    Handle node : HANDLE_BITS; // a path or a question; 0 if no text has led here
    unsigned is_question : 1;
  };

  struct Question {
    ContextId context;
    Branch answers[2]; // if it fails, and if it holds
  };

  struct Draft {
    const Course* course;
    int64_t cost;
    size_t first, end; // of its steps, in `drafted_`
  };

  // The choice asks the same questions for as long as it gets the same answers.
  template <class Holds> VAUX_RARE Handle grow(MoveId id, Holds holds) {
    const Move move = points_.move(id);
    const Span<ContextId> given = points_.contexts(move);
    Branch* branch = &trees_[id];
    asked_.clear();
    const Draft best = chosen(move, [&](ContextId context) {
      if (contains(given, context)) return true;
      if (contains(asked_, context)) return holds(context);
      asked_.push_back(context);
      if (!branch->node)
        *branch = {.node = arena_.put(Question{.context = context, .answers = {}}),
                   .is_question = true};
      const bool answer = holds(context);
      branch = &arena_.at<Question>(branch->node)->answers[answer];
      return answer;
    });
    const Way way{.steps = arena_.joined(way_of(best).steps, {}), .cost = best.cost};
    *branch = {.node = arena_.put(Path{.way = way, .roles = best.course->roles}),
               .is_question = false};
    return branch->node;
  }

  // The courses are tried in the order that they would have if all their contexts held.
  template <class Holds> Draft chosen(const Move& move, Holds holds) {
    hopes_.clear();
    drafted_.clear();
    for (Handle at = move.courses; at; at = points_.course(at).next)
      hopes_.push_back(*draft(points_.course(at), [](ContextId) { return true; }));
    auto beats = [&](const Draft& one, const Draft& other) {
      return is_better(way_of(one), one.cost, way_of(other), other.cost);
    };
    std::sort(hopes_.begin(), hopes_.end(), beats);
    std::optional<Draft> best;
    for (const Draft& hope : hopes_) {
      if (best && !beats(hope, *best)) break;
      if (auto open = draft(*hope.course, holds); open && (!best || beats(*open, *best)))
        best = open;
    }
    require(best.has_value(), "a move has no path");
    return *best;
  }

  // Takes the best open way of each route, if each has one.
  template <class Holds> std::optional<Draft> draft(const Course& course, Holds holds) {
    auto is_open = [&](const Way& way) {
      return std::all_of(way.contexts.begin(), way.contexts.end(), holds);
    };
    Draft made{.course = &course, .cost = 0, .first = drafted_.size(), .end = 0};
    for (RouteId route : course.routes()) {
      const Span<Way> ways = points_.routes()[route].ways;
      const Way* way = std::find_if(ways.begin(), ways.end(), is_open);
      if (way == ways.end()) return {};
      for (ArcId step : way->steps) drafted_.push_back(step);
      made.cost = sum_of(made.cost, way->cost);
    }
    made.end = drafted_.size();
    return made;
  }

  Way way_of(const Draft& made) const {
    return {.steps = {drafted_.data() + made.first, made.end - made.first}, .cost = made.cost};
  }

  VAUX_RARE const Effects* effects_of(PointId source, Span<ArcId> steps) {
    roles_.clear();
    outputs_.clear();
    graphs_.clear();
    for (PointId at = source; at != NO_POINT; at = points_[at].copy.resume)
      roles_.insert(roles_.begin(), points_[at].copy.roles);
    for (ArcId step : steps) {
      require(!roles_.empty(), "a graph ends twice");
      if (step == LEAVING) {
        roles_.pop_back();
        continue;
      }
      const Arc& arc = program_.arcs[step];
      const RolesId inner = program_.inner_roles(roles_.back(), arc.roles);
      if (arc.kind == Arc::OUTPUT) outputs_.emplace_back(arc.output(), program_.is_gap(inner));
      if (arc.kind != Arc::CALL) continue;
      if (!program_.is_gap(inner) && !program_.names[arc.unit()].empty())
        graphs_.push_back(arc.unit());
      if (arc.target == TAIL) roles_.pop_back();
      roles_.push_back(inner);
    }
    return arena_.make(Effects{.outputs = arena_.copy(outputs_), .graphs = arena_.copy(graphs_)});
  }

  const Program& program_;
  const Points& points_;
  Arena arena_;
  VectorBy<MoveId, Branch> trees_;
  // Of the path in hand.
  std::vector<ArcId> drafted_;
  std::vector<Draft> hopes_;
  std::vector<ContextId> asked_;
  std::vector<RolesId> roles_; // of the open graphs, the innermost last
  std::vector<PassedOutput> outputs_;
  std::vector<UnitId> graphs_;
};

} // namespace vaux
