// A group's subject, object and agent: what a graph captured, or else the tagger's choice. See
// `vaux/engine/phrases.py`.
#pragma once

#include "groups.hpp"
#include "linking.hpp"

namespace vaux {

struct Stretch { // by the positions of its tokens; 0, a boundary, stands for none
  int head = 0, first = 0, last = 0;
};

struct Phrase {
  Stretch words, antecedent;
};
using Arguments = std::array<Phrase, 3>; // by `Pointing`

class PhraseFinder {
public:
  PhraseFinder(const std::optional<Network>& network, const Record& record, const Program& program,
               const Characters& characters, const Tokens& tokens, const Groups& groups,
               Instructions instructions)
      : record_(record), program_(program), characters_(characters), tokens_(tokens),
        groups_(groups), found_(groups.all.size()) {
    if (network && network->links) linker_.emplace(*network, tokens, instructions);
  }

  // An object may not have the head of its group's subject. So where a chain lies across two parts
  // of a long sentence, it waits for a second round.
  template <class Worked> std::vector<Arguments> find(Worked worked) && {
    std::vector<Request> late = run(requests(), worked);
    run(std::move(late), worked);
    return std::move(found_);
  }

private:
  struct Request {  // for one argument of one group
    Positions part; // of the sentence that has the verb
    size_t group;
    Pointing role;
    int verb;
    bool is_late; // its subject is found in another part
  };

  std::vector<Request> requests() const {
    std::vector<int> boundaries;
    for (int at = 0; at < size_of(tokens_); at++)
      if (tokens_[at].word == tokens_[0].word) boundaries.push_back(at);
    std::vector<Request> all;
    for (size_t row = 0; row < groups_.all.size(); row++) {
      const Group& group = groups_.all[row];
      const int first = groups_.members_of(group)[groups_.chain_of(group).begin()->verb].position;
      const int last = groups_.head(group).position;
      const Positions of_first = part_at(first, boundaries), of_last = part_at(last, boundaries);
      const bool is_late = of_first.first != of_last.first;
      all.push_back({.part = of_first,
                     .group = row,
                     .role = Pointing::SUBJECT,
                     .verb = first,
                     .is_late = false});
      for (Pointing role : {Pointing::OBJECT, Pointing::AGENT})
        all.push_back(
            {.part = of_last, .group = row, .role = role, .verb = last, .is_late = is_late});
    }
    return all;
  }

  // A long sentence is read in equal parts.
  static Positions part_at(int position, const std::vector<int>& boundaries) {
    const auto after = std::upper_bound(boundaries.begin(), boundaries.end(), position);
    const int64_t first = after[-1] + 1, length = *after - first;
    const int64_t count = (length + Links::LONGEST - 1) / Links::LONGEST;
    const int64_t number = ((position - first + 1) * count - 1) / length;
    return {.first = static_cast<int>(first + length * number / count),
            .end = static_cast<int>(first + length * (number + 1) / count)};
  }

  // Gives those that must wait for another round.
  template <class Worked> std::vector<Request> run(std::vector<Request> all, Worked worked) {
    std::stable_sort(all.begin(), all.end(), [](const Request& one, const Request& other) {
      return std::pair(-one.part.size(), one.part.first) <
             std::pair(-other.part.size(), other.part.first);
    });
    std::vector<Request> late;
    for (auto next = all.begin(), end = next; next != all.end(); worked()) {
      std::vector<Positions> parts;
      for (; end != all.end(); ++end) {
        if (!parts.empty() && parts.back().first == end->part.first) continue;
        if (parts.size() == Linker::BATCH) break;
        parts.push_back(end->part);
      }
      if (linker_) linker_->read(parts);
      for (sentence_ = 0; next != end; ++next) {
        sentence_ += parts[sentence_].first != next->part.first;
        if (std::exchange(next->is_late, false))
          late.push_back(*next);
        else
          answer(*next);
      }
    }
    return late;
  }

  void answer(const Request& request) {
    const Group& group = groups_.all[request.group];
    const auto role = static_cast<size_t>(request.role);
    const Part* captured = nullptr;
    for (const Part& part : group.parts.in(groups_.parts))
      if (program_.captures[part.name] == Links::NAMES[role]) captured = &part;
    const bool is_agent = request.role == Pointing::AGENT;
    const bool is_active = group.features->values[record_.voice] == record_.plain[record_.voice];
    if (is_agent && is_active && !captured) return;
    part_ = request.part;
    Phrase& phrase = found_[request.group][role];
    phrase.words = captured ? within(*captured, request) : ranked_first(request);
    if (phrase.words.head)
      phrase.antecedent = antecedent(phrase.words.head, phrase.words.first - 1 - is_agent);
  }

  Stretch within(const Part& captured, const Request& request) {
    const int first = captured.first_token, last = first + captured.readings.count - 1;
    const int head = best(request.role, request.verb, first, last);
    return {.head = head ? head : last, .first = first, .last = last};
  }

  // A phrase does not reach over its verb.
  Stretch ranked_first(const Request& request) {
    const int verb = request.verb, taken = found_[request.group][0].words.head;
    const int head = best(request.role, verb, 0, INT32_MAX, taken == verb ? 0 : taken);
    if (!head || head == verb) return {};
    return {.head = head,
            .first = best(Pointing::LEFT, head, verb < head ? verb + 1 : 0, head),
            .last = best(Pointing::RIGHT, head, head, verb > head ? verb - 1 : INT32_MAX)};
  }

  // It ends before the relative clause and any comma.
  Stretch antecedent(int pronoun, int last) {
    const int head = best(Pointing::ANTECEDENT, pronoun, 0, pronoun);
    if (!head || head > last) return {};
    while (last > head && !characters_[first_code(tokens_[last].word->form)].is(ALNUM)) last--;
    return {.head = head, .first = best(Pointing::LEFT, head, 0, head), .last = last};
  }

  // Of two that score alike, the earlier.
  int best(Pointing kind, int from, int least, int most, int but = 0) {
    const int first = std::max(least, part_.first), end = std::min(most, part_.end - 1) + 1;
    if (!linker_ || from < part_.first || from >= part_.end || first >= end) return 0;
    int chosen = 0, highest = INT32_MIN, at = first;
    for (int score : linker_->scores(kind, sentence_, from - part_.first, first - part_.first,
                                     end - part_.first)) {
      if (at++ == but || score <= highest) continue;
      chosen = at - 1;
      highest = score;
    }
    return chosen;
  }

  const Record& record_;
  const Program& program_;
  const Characters& characters_;
  const Tokens& tokens_;
  const Groups& groups_;
  std::optional<Linker> linker_;
  std::vector<Arguments> found_;
  Positions part_{};    // in hand
  size_t sentence_ = 0; // its place in the linker's batch
};

} // namespace vaux
