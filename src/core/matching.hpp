// Matching: the leftmost longest matches of a graph, in time linear in the text, and the cheapest
// path of each. See `vaux/engine/matcher.py` and `paths.py`.
#pragma once

#include "contexts.hpp"

namespace vaux {

// Matches, with all that they need of the automaton copied out of it.
struct Matches {
  struct Step { // how one token was read
    int test, roles;
  };
  struct Said {
    int offset; // of the next token in the match
    int output; // with its bits inverted if it stands in a gap
  };
  struct Match {
    int start, length;
    size_t first_step, first_said, said, first_graph, graphs;
  };

  std::vector<Match> all;
  std::vector<Step> steps;
  std::vector<Said> said;
  std::vector<int> graphs;

  Span<Step> steps_of(const Match& own) const {
    return {steps.data() + own.first_step, static_cast<size_t>(own.length)};
  }
  Span<Said> said_by(const Match& own) const { return {said.data() + own.first_said, own.said}; }
  Span<int> graphs_of(const Match& own) const {
    return {graphs.data() + own.first_graph, own.graphs};
  }
};

class Matcher {
public:
  Matcher(const Program& program, Alphabet& alphabet, Host& host, size_t budget)
      : program_(program), alphabet_(alphabet), host_(host), budget_(budget) {}

  size_t bytes() const { return stepper_ ? stepper_->bytes() : 0; }

  // Runs each graph in turn over the tokens that the earlier ones left free.
  Matches match(const std::vector<Symbol*>& symbols, Span<int> entries) {
    symbols_ = symbols.data();
    letters_.resize(symbols.size());
    for (size_t at = 0; at < symbols.size(); at++)
      letters_[at] = alphabet_.letter(*symbols[at], false);
    Matches found;
    for (int entry : entries) scan(entry, found);
    auto is_earlier = [](const auto& one, const auto& other) { return one.start < other.start; };
    if (entries.size() > 1) std::stable_sort(found.all.begin(), found.all.end(), is_earlier);
    return found;
  }

private:
  static constexpr size_t MOST_OPEN_MATCHES =
      16;                            // inside more gaps, a match is as short as a context
  static constexpr int RETRIED = 12; // failures this short are tried again
  static constexpr int LEVEL_COSTS[] = {0, 1, 2, 4};

  struct Rest { // the best way from a point to the end of the match
    int64_t cost;
    Move* move;
    int next;
  };

  const State& root(int entry, bool is_fresh) {
    if (is_fresh) stepper_.reset(), stepper_ = std::make_unique<Stepper>(program_, alphabet_);
    stepper_->read(letters_.data(), letters_[0]);
    return stepper_->automaton.start(program_.starts[entry], 0);
  }

  // Half the tokens of a text can start no match, which is known without the automaton.
  bool may_start(int entry, int letter) {
    const uint64_t *first = program_.first(program_.starts[entry]),
                   *passed = alphabet_.passed(letter);
    if (entry != std::exchange(last_entry_, entry)) starting_.clear();
    if (size_of(starting_) <= letter) starting_.resize(letter + 1, -1);
    if (starting_[letter] < 0) {
      uint64_t shared = 0;
      for (int at = 0; at < program_.width; at++) shared |= first[at] & passed[at];
      starting_[letter] = shared != 0;
    }
    return starting_[letter];
  }

  void scan(int entry, Matches& found) {
    const State* first = &root(entry, !stepper_);
    // Reps's memo for maximal munch: where a state has once led nowhere, it is not tried again.
    Memo<bool> dead_ends;
    std::vector<int> open_until;
    for (int start = 1, horizon = 0; start + 1 < size_of(letters_); start++) {
      if (letters_[start] == letters_[0] || !may_start(entry, letters_[start])) continue;
      if (++starts_ % 16 == 0 && bytes() > budget_) first = &root(entry, true), dead_ends = {};
      auto is_closed = [&](int end) { return end <= start; };
      open_until.erase(std::remove_if(open_until.begin(), open_until.end(), is_closed),
                       open_until.end());
      const int limit = open_until.size() > MOST_OPEN_MATCHES ? start + CONTEXT_REACH : -1;
      int position = start, end = start;
      trail_.clear();
      for (const State* state = first; state && position != limit; position++) {
        if (position < horizon && dead_ends.has(pair_of(state->number, position))) break;
        trail_.push_back(&stepper_->edge(*state, position));
        if (!trail_.back()->ends.empty()) end = position;
        state = letters_[position] == letters_[0] ? nullptr : trail_.back()->target;
        host_.worked();
      }
      if (position - end > RETRIED && limit < 0) {
        for (int at = end + 1; at < position; at++)
          dead_ends.add(pair_of(trail_[at - start - 1]->target->number, at), true);
        horizon = std::max(horizon, position);
      }
      if (end == start) continue;
      int gap = take(entry, start, end - start, found);
      if (gap >= 0) open_until.push_back(end);
      start = (gap >= 0 ? start + std::max(1, gap) : end) - 1;
    }
  }

  // Adds the match and marks its tokens. Gives the offset of its first gap, or -1.
  int take(int entry, int start, int length, Matches& found) {
    Matches::Match match{
        start, length, found.steps.size(), found.said.size(), 0, found.graphs.size(), 0};
    int gap = -1, offset = 0;
    found.graphs.push_back(entry);
    for (int at = best_path(start, length); at >= 0; at = rests_[at].next, offset++) {
      Move& move = *rests_[at].move;
      const auto& [outputs, graphs] = stepper_->automaton.points.effects(move);
      for (int output : outputs) found.said.push_back({offset, output});
      found.graphs.insert(found.graphs.end(), graphs.begin(), graphs.end());
      if (offset == length) break;
      found.steps.push_back({move.test, move.roles});
      if (!program_.is_gap(move.roles))
        letters_[start + offset] = alphabet_.letter(*symbols_[start + offset], true);
      else if (gap < 0)
        gap = offset;
    }
    match.said = found.said.size() - match.first_said;
    match.graphs = found.graphs.size() - match.first_graph;
    found.all.push_back(match);
    return gap;
  }

  // Walks back over the trail. Of equally cheap ways, the one that was written first wins.
  int best_path(int start, int length) {
    rests_.clear();
    for (auto& own : live_)
      own.resize(std::max<size_t>(own.size(), stepper_->automaton.points.size()));
    // `live_` has, for each point, its place in `rests_`. What an earlier offset or match left
    // there is told by its being out of this offset's range, or about another point.
    auto rest_of = [&](int side, int point, int first, int end) {
      int at = live_[side][point];
      return first <= at && at < end && rests_[at].move->source == point ? at : -1;
    };
    for (int offset = length, later = 0; offset >= 0; offset--) {
      const int first = size_of(rests_), side = offset % 2;
      for (Move* move : offset == length ? trail_[offset]->ends : trail_[offset]->moves) {
        Rest own{move->way.cost, move, -1};
        if (offset < length) {
          if ((own.next = rest_of(!side, move->target, later, first)) < 0) continue;
          bool is_taken = has_bit(alphabet_.passed(letters_[start + offset]), IS_TAKEN);
          int level = alphabet_.level(*symbols_[start + offset], move->test, is_taken);
          own.cost = sum_of(sum_of(own.cost, rests_[own.next].cost), LEVEL_COSTS[level]);
        }
        if (int at = rest_of(side, move->source, first, size_of(rests_)); at < 0)
          live_[side][move->source] = size_of(rests_), rests_.push_back(own);
        else if (is_better(own, rests_[at]))
          rests_[at] = own;
      }
      later = first;
    }
    return size_of(rests_) - 1;
  }

  static bool is_better(const Rest& one, const Rest& other) {
    if (one.cost != other.cost) return one.cost < other.cost;
    Span<int> ours = one.move->way.steps, theirs = other.move->way.steps;
    return std::lexicographical_compare(ours.begin(), ours.end(), theirs.begin(), theirs.end());
  }

  const Program& program_;
  Alphabet& alphabet_;
  Host& host_;
  const size_t budget_;
  std::unique_ptr<Stepper> stepper_;
  Symbol* const* symbols_ = nullptr;
  std::vector<int> letters_, live_[2];
  std::vector<const Edge*> trail_;
  std::vector<Rest> rests_;
  std::vector<int8_t> starting_; // by letter, for the last entry; -1 until it is known
  int last_entry_ = -1;
  unsigned starts_ = 0;
};

} // namespace vaux
