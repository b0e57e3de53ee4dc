// The deterministic automaton that finds where matches end, built as far as the texts need it:
//
//     state = step(state, letter, the contexts that hold).target
//
// A state is a set of points. A letter leads from it to a fork, which has every move that the token
// allows. The contexts that hold narrow it down to an edge, which keeps its moves, so that a walk
// back over the edges of a match gives its cheapest path. All of it is one cache, which the matcher
// drops whole when it is over its budget.
#pragma once

#include "paths.hpp"
#include "symbols.hpp"

namespace vaux {

// Where a letter or an answer leads. An edge has in these few bytes all that a search needs.
struct Step {
  enum Kind { NOT_MADE, EDGE, FORK, CHOICE };

  Handle node : HANDLE_BITS; // the edge's moves, the fork or the choice
  unsigned kind : 2;
  Handle target : HANDLE_BITS; // the edge's state
  unsigned has_ends : 1;       // a match can end before the token
  unsigned is_found : 1;       // or after it, whatever the contexts

  // A fork or a choice, which has no target yet.
  static Step undecided(Kind kind, Handle node) {
    return {.node = node, .kind = kind, .target = 0, .has_ends = false, .is_found = false};
  }
};

// A state, or a fork. Behind it lie the masks of the tests, or contexts, that matter to it.
struct Junction {
  Handle members; // its points, or its moves
  int count;      // of the masks. If they could not be packed, it is negative.

  Set masks() const { return behind<Mask>(*this, std::abs(count)); }
};

// Moves that wait for contexts, which are searched for one at a time and only while they matter.
// Behind it lie those that are open, and the first is asked about.
struct Choice {
  Step answers[2]; // if it fails, and if it holds
  Handle moves;
  int count;

  Span<ContextId> open() const { return behind<ContextId>(*this, count); }
};

class Automaton {
public:
  Points points;
  Paths paths;
  VectorBy<ContextId, bool> is_far; // whether a search for it has gone a long way

  explicit Automaton(const Program& program)
      : points(program), paths(program, points), is_far(program.contexts.size()), program_(program),
        tests_(program.width), needed_(2 * program.context_width()) {}

  size_t bytes() const {
    return points.bytes() + paths.bytes() + arena_.bytes() + states_.bytes() + lists_.bytes() +
           steps_.bytes() + wide_forks_.bytes() + choices_.bytes() + leading_.bytes();
  }

  Handle start(StateId state, RolesId roles) {
    targets_ = {points.start(state, roles)};
    return state_of_targets();
  }

  Choice& choice(Step step) const { return *arena_.at<Choice>(step.node); }

  // To an edge or a fork.
  VAUX_INLINE Step step(Handle state, const Letter& letter) {
    const Junction& from = *arena_.at<Junction>(state);
    auto word = [&](int at) { return letter.tests[at]; };
    return steps_.get(state, from.count < 0 ? letter.id.number : in_common(from.masks(), word),
                      [&] { return new_step(from, letter.tests); });
  }

  // The same, for a caller that remembers it.
  Step new_step(Handle state, const Letter& letter) {
    return new_step(*arena_.at<Junction>(state), letter.tests);
  }

  // From a fork to an edge or a choice. `word(at)` gives two sets of contexts, one after the
  // other: those that are known to fail, and those still open.
  template <class Word> Step narrowed(Step fork, Word word) {
    const Junction& from = *arena_.at<Junction>(fork.node);
    auto make = [&] {
      auto has = [&](int bit) { return word(bit / 64) >> bit % 64 & 1; };
      auto fails = [&](ContextId context) { return has(context.number); };
      auto is_open = [&](ContextId context) {
        return has(64 * program_.context_width() + context.number);
      };
      return remaining(from.members, fails, is_open);
    };
    if (from.count >= 0) return steps_.get(fork.node, in_common(from.masks(), word), make);
    key_.assign(1, fork.node);
    for (const Mask& mask : from.masks()) key_.push_back(word(mask.at) & mask.bits);
    Step& known = wide_forks_[bytes_in(key_)];
    return known.kind ? known : known = make();
  }

  struct Leading {
    Span<MoveId> moves;
    Handle sources; // the set of points that they start from
  };

  // A step of the walk back: the moves of an edge that lead to one of these points, or with 0 those
  // that end the match. They are few, where an edge may have hundreds.
  Leading leading_to(Handle later, Step edge) {
    return leading_.get(edge.node, later, [&] { return new_leading(later, edge); });
  }

  // To an edge or another choice.
  Step answer(Choice& asked, bool holds) {
    Step& known = asked.answers[holds];
    if (!known.kind)
      known = remaining(
          asked.moves, [&](ContextId context) { return !holds && context == asked.open()[0]; },
          [&](ContextId context) { return contains(asked.open().from(1), context); });
    return known;
  }

private:
  struct Uses { // of a list of moves
    Step edge{};
    Handle fork = 0;
  };

  Span<MoveId> moves(Handle list) const { return lists_.entry(list).items<MoveId>(); }

  VAUX_RARE Leading new_leading(Handle later, Step edge) {
    const Span<PointId> wanted = later ? states_.entry(later).items<PointId>() : Span(&NO_POINT, 1);
    moves_.clear();
    targets_.clear();
    for (MoveId id : moves(edge.node))
      if (const Move& move = points.move(id);
          std::binary_search(wanted.begin(), wanted.end(), move.target)) {
        moves_.push_back(id);
        targets_.push_back(move.source);
      }
    return {.moves = arena_.copy(moves_), .sources = set_of_targets()};
  }

  VAUX_RARE Step new_step(const Junction& state, const uint64_t* passed) {
    const Span<PointId> members = states_.entry(state.members).items<PointId>();
    const bool is_taken = has_bit(passed, IS_TAKEN);
    moves_.clear();
    auto add = [&](PointId point, TestId test) {
      for (MoveId move : points.moves(point, test)) // only a gap passes over another match
        if (!is_taken || test == ENDS || points.is_gap(points.move(move))) moves_.push_back(move);
    };
    for (PointId point : members)
      if (has(points[point].tests, ENDS)) add(point, ENDS);
    for (PointId point : members)
      for (const Mask& mask : Set(points[point].tests))
        each_bit<TestId>(passed[mask.at] & mask.bits, mask.at, [&](TestId test) {
          if (ENDS < test) add(point, test);
        });
    return fork_of_moves();
  }

  Step fork_of_moves() {
    auto is_free = [&](MoveId move) { return !points.move(move).contexts; };
    const Handle list = lists_.add(bytes_in(moves_));
    Handle& fork = lists_.entry(list).value.fork;
    if (!fork && std::all_of(moves_.begin(), moves_.end(), is_free)) return edge_of(list);
    if (!fork) {
      for (MoveId move : moves_)
        for (ContextId context : points.contexts(points.move(move)))
          set_bit(needed_.data(), context);
      // Twice: for those that fail, and for those still open.
      std::copy_n(needed_.begin(), needed_.size() / 2, needed_.begin() + needed_.size() / 2);
      fork = junction(list, needed_);
    }
    return Step::undecided(Step::FORK, fork);
  }

  // Leaves the bits empty.
  Handle junction(Handle members, Bits& mattering) {
    move_to_masks(mattering, masks_);
    const int count = pack(masks_) ? size_of(masks_) : -size_of(masks_);
    return arena_.put(Junction{.members = members, .count = count}, Set(masks_));
  }

  template <class Fails, class IsOpen>
  VAUX_RARE Step remaining(Handle list, Fails fails, IsOpen is_open) {
    moves_.clear();
    open_.clear();
    Handle last = 0; // neighbours often have the same contexts
    bool is_kept = true;
    for (MoveId id : moves(list)) {
      if (const Move& move = points.move(id); std::exchange(last, move.contexts) != move.contexts) {
        const Span<ContextId> contexts = points.contexts(move);
        is_kept = std::none_of(contexts.begin(), contexts.end(), fails);
        for (ContextId context : is_kept ? contexts : Span<ContextId>())
          if (is_open(context) && !contains(open_, context)) open_.push_back(context);
      }
      if (is_kept) moves_.push_back(id);
    }
    if (moves_.size() < moves(list).size()) list = lists_.add(bytes_in(moves_));
    if (open_.empty()) return edge_of(list);
    // The others get the chance to make a long search needless.
    auto is_near = [&](ContextId context) { return !is_far[context]; };
    if (!std::is_partitioned(open_.begin(), open_.end(), is_near))
      std::stable_partition(open_.begin(), open_.end(), is_near);
    choice_key_.clear();
    choice_key_ += bytes_in(open_);
    choice_key_ += bytes_in(&list, 1);
    Handle& known = choices_[choice_key_.view()];
    if (!known)
      known =
          arena_.put(Choice{.answers = {}, .moves = list, .count = size_of(open_)}, Span(open_));
    return Step::undecided(Step::CHOICE, known);
  }

  Step edge_of(Handle list) {
    Step& edge = lists_.entry(list).value.edge;
    if (edge.kind) return edge;
    targets_.clear();
    bool is_final = false;
    for (MoveId move : moves(list))
      if (const PointId target = points.move(move).target; target != NO_POINT) {
        targets_.push_back(target);
        is_final |= points[target].is_final;
      }
    const bool has_ends = targets_.size() < moves(list).size();
    return edge = {.node = list,
                   .kind = Step::EDGE,
                   .target = targets_.empty() ? 0 : state_of_targets(),
                   .has_ends = has_ends,
                   .is_found = has_ends || is_final};
  }

  Handle set_of_targets() {
    std::sort(targets_.begin(), targets_.end());
    targets_.erase(std::unique(targets_.begin(), targets_.end()), targets_.end());
    return states_.add(bytes_in(targets_));
  }

  Handle state_of_targets() {
    const Handle members = set_of_targets();
    Handle& state = states_.entry(members).value;
    if (state) return state;
    for (PointId point : targets_) add_to(tests_, points[point].tests);
    tests_[0] = (tests_[0] & ~ENDS_BIT) | IS_TAKEN_BIT;
    return state = junction(members, tests_);
  }

  const Program& program_;
  Arena arena_;
  ByText<Handle> states_;   // by their points
  ByText<Uses> lists_;      // of moves
  Memo<Step> steps_;        // from states and forks, by what matters to them
  ByText<Step> wide_forks_; // the same for forks with many contexts
  ByText<Handle> choices_;  // by their open contexts and their moves
  Memo<Leading> leading_;   // by an edge and a set of points
  std::vector<MoveId> moves_;
  std::vector<PointId> targets_;
  std::vector<ContextId> open_;
  Buffer choice_key_;
  std::vector<Mask> masks_;
  Bits tests_, needed_, key_;
};

} // namespace vaux
