// Building: from matches to verb groups. Roles give each word to a verb of the chain, and features
// come from inflection, from outputs, and from an earlier conjunct. See `vaux/engine/builder.py`.
#pragma once

#include "groups.hpp"
#include "matching.hpp"

namespace vaux {

class Builder {
public:
  Builder(const Program& program, const Alphabet& alphabet, const Characters& characters,
          const Tokens& tokens, const std::vector<Symbol*>& symbols)
      : program_(program), alphabet_(alphabet), characters_(characters), tokens_(tokens),
        symbols_(symbols) {}

  // In order of start.
  Groups build(Matches matches, bool structural_only) && {
    groups_.all.reserve(matches.all.size());
    groups_.members.reserve(matches.steps.size());
    groups_.links.reserve(matches.all.size() * 5 / 4), groups_.places.reserve(matches.steps.size());
    groups_.graphs = std::move(matches.graphs);
    groups_.graphs.shrink_to_fit();
    for (const auto& match : matches.all) add(matches, match);
    auto& all = groups_.all;
    auto is_earlier = [](const Group& one, const Group& other) {
      return one.tokens.start < other.tokens.start;
    };
    if (!std::is_sorted(all.begin(), all.end(), is_earlier))
      std::stable_sort(all.begin(), all.end(), is_earlier);
    auto is_left_out = [&](const Group& group) {
      return structural_only && group.basis != STRUCTURAL;
    };
    all.erase(std::remove_if(all.begin(), all.end(), is_left_out), all.end());
    return std::move(groups_);
  }

private:
  static constexpr int CONJUNCT_GROUPS = 3, CONJUNCT_TOKENS = 60; // how far back a conjunct looks

  struct Numbered { // what is said of the verb with one number
    Values features;
    int link = -1; // its place in the chain, if a verb has the number
  };

  Numbered& numbered(int number) {
    if (size_of(numbered_) <= number) numbered_.resize(number + 1);
    return numbered_[number];
  }

  void add(const Matches& matches, const Matches::Match& match) {
    Group group{};
    group.members.first = size_of(groups_.members);
    group.inserts.first = size_of(groups_.extents);
    group.graphs = {match.first_graph, match.graphs};
    group.match_start = match.start;
    read_path(matches, match, group);
    if (!link_up(group)) return;
    shape(group);
    group.basis = basis(group);
    group.said_form = said_[VERB_FORM];
    if (inherits_ != NONE) inherit(group);
    const Span<Link> links = group.links.in(groups_.links);
    Values& values = group.features.values;
    values[VOICE] = links.back().voice;
    values[REFLEXIVE] = links.back().is_reflexive ? YES : NO;
    values[NEGATED] =
        std::any_of(links.begin(), links.end(), [](const Link& own) { return own.is_negated; })
            ? YES
            : NO;
    groups_.all.push_back(group);
  }

  // Each member's `link` is for now the number of its verb.
  void read_path(const Matches& matches, const Matches::Match& match, Group& group) {
    numbered_.clear(), uses_.clear();
    said_ = {}, inherits_ = NONE;
    group.extent = {-1, -1};
    int current = 1;
    Span<Matches::Said> said = matches.said_by(match);
    for (int offset = 0; offset <= match.length; offset++) {
      for (; !said.empty() && said[0].offset == offset; said = said.from(1)) {
        if (said[0].output < 0) continue;
        const Output& output = program_.outputs[said[0].output];
        said_.update(output.of_group);
        for (const Values& own : output.of_verbs) numbered(current++).features.update(own);
        current--;
        inherits_ = output.inherits == NONE ? inherits_ : output.inherits;
      }
      if (offset == match.length) break;
      const auto [test, own] = matches.steps_of(match)[offset];
      const Roles& roles = program_.roles[own];
      const int position = match.start + offset;
      const auto [word, start, end] = tokens_[position];
      if (roles.flags & GAP) continue;
      group.extent = {group.extent.start < 0 ? start : group.extent.start, end};
      if (roles.flags & INSERT && characters_[first_code(word->form)].is(ALNUM))
        groups_.extents.push_back({start, end});
      if (roles.flags & (INSERT | CONTEXT_WORD)) continue;
      if (roles.verb && roles.has_new_verb) current = roles.verb;
      if (!roles.verb && roles.flags & VERB && numbered(current).link == 0) current++;
      const int number = roles.verb ? roles.verb : current;
      numbered(number).link = roles.flags & VERB ? 0 : numbered(number).link;
      const auto* reading = &word->readings[alphabet_.reading(*symbols_[position], test, true)];
      groups_.members.push_back({{start, end}, word, reading, roles.flags, number});
      group.tokens = {uses_.empty() ? position : group.tokens.start, position + 1};
      uses_.push_back({position, test});
    }
    group.members.count = size_of(uses_);
    group.inserts.count = size_of(groups_.extents) - group.inserts.first;
  }

  // Words whose number no verb has go to the nearest. Tells whether there is any verb.
  bool link_up(Group& group) {
    numbers_.clear();
    for (int number = 0; number < size_of(numbered_); number++)
      if (numbered_[number].link == 0) numbers_.push_back(number);
    if (numbers_.empty()) return false;
    group.links = {size_of(groups_.links), size_of(numbers_)};
    groups_.links.resize(groups_.links.size() + numbers_.size(),
                         Link{-1, 0, 0, 0, 0, false, false, false, false, false});
    Link* links = &groups_.links[group.links.first];
    Member* members = &groups_.members[group.members.first];
    for (int place = 0; place < group.members.count; place++) {
      int number = members[place].link;
      auto at = std::lower_bound(numbers_.begin(), numbers_.end(), number);
      if (at == numbers_.end() || (at != numbers_.begin() && number - at[-1] <= *at - number)) --at;
      links[members[place].link = static_cast<int>(at - numbers_.begin())].count++;
    }
    for (int index = 0; index < group.links.count; index++) {
      links[index].first = size_of(groups_.places);
      groups_.places.resize(groups_.places.size() + std::exchange(links[index].count, 0));
    }
    for (int place = 0; place < group.members.count; place++) {
      Link& link = links[members[place].link];
      groups_.places[link.first + link.count++] = place;
      if (link.verb < 0 && members[place].has(VERB)) link.verb = place;
    }
    return true;
  }

  // Outputs overrule inflection, and an earlier word's inflection overrules a later one's.
  void shape(Group& group) {
    const Span<Member> members = group.members.in(groups_.members);
    Values shared;
    for (int index = 0; index < group.links.count; index++) {
      Link& link = groups_.links[group.links.first + index];
      Values own;
      int roles = 0;
      for (int place : groups_.places_of(link)) {
        const Member& member = members[place];
        roles |= member.roles;
        if (member.has(MODAL_WORD) && !group.features.modal && said_[MODAL] == UNSET)
          group.features.modal = member.reading;
        if (!member.has(INFLECTION)) continue;
        const Values& shown = member.reading->tag->features;
        own.complete(shown), shared.complete(shown);
        if (NONE < shown[PERSON] && (shown[PERSON] < shared[PERSON] || shared[PERSON] == NONE))
          shared[PERSON] = shown[PERSON];
      }
      if (roles & NEGATION) own[NEGATED] = YES;
      if (roles & CLITIC) own[REFLEXIVE] = YES;
      const Values& said = numbered_[numbers_[index]].features;
      own.update(said);
      link.role = index + 1 == group.links.count ? int16_t{MAIN} : own.get(ROLE, MODALITY);
      link.voice = own.get(VOICE, ACTIVE);
      link.is_negated = own[NEGATED] == YES, link.is_reflexive = own[REFLEXIVE] == YES;
      link.is_perfect = own[PERFECT] == YES, link.is_progressive = own[PROGRESSIVE] == YES;
      link.is_adjectival = said[ROLE] == ADJECTIVAL;
    }
    shared.update(said_);
    Values& values = group.features.values = plain_features(groups_.links[group.links.first]);
    values.update(shared.part(false));
    values[BASIS] = NONE;
  }

  static Values plain_features(const Link& first) {
    Values values;
    values.fill(NONE);
    values[QUESTION] = values[POLITE] = values[DOUBLED] = NO;
    values[PERFECT] = first.is_perfect ? YES : NO;
    values[PROGRESSIVE] = first.is_progressive ? YES : NO;
    return values;
  }

  // Structural: one lemma fits each verb, and a word or a context proves that this is a group.
  int16_t basis(const Group& group) const {
    const Span<Member> members = group.members.in(groups_.members);
    for (const Link& link : group.links.in(groups_.links)) {
      const Word& word = *members[link.verb].word;
      const auto [position, test] = uses_[link.verb];
      for (int place = 0, lemma = -1; place < size_of(word.readings); place++) {
        if (!alphabet_.fits(*symbols_[position], place, test)) continue;
        if (lemma >= 0 && lemma != word.readings[place].lemma_number) return HEURISTIC;
        lemma = word.readings[place].lemma_number;
      }
      if (!word.is_listed) return HEURISTIC;
    }
    auto is_proof = [](const Member& own) {
      const auto readings = own.word->readings;
      auto is_alike = [&](const auto& other) {
        return other.tag->category_number == readings[0].tag->category_number;
      };
      return own.has(VERB | AUXILIARY | NEGATION | CLITIC) &&
             std::all_of(readings.begin(), readings.end(), is_alike);
    };
    return said_.get(BASIS, std::any_of(members.begin(), members.end(), is_proof) ? STRUCTURAL
                                                                                  : HEURISTIC);
  }

  // Of a verb and its auxiliaries.
  std::vector<const KnownTag*> tags(const Group& group, const Link& link) const {
    std::vector<const KnownTag*> found;
    for (int place : groups_.places_of(link))
      if (const Member& own = group.members.in(groups_.members)[place]; own.has(VERB | AUXILIARY))
        found.push_back(own.reading->tag);
    return found;
  }

  std::vector<Extent> negation(const Group& group, const Link& link) const {
    std::vector<Extent> found;
    for (int place : groups_.places_of(link))
      if (const Member& own = group.members.in(groups_.members)[place]; own.is_negative())
        found.push_back(own.extent);
    return found;
  }

  // The partner is the nearest word of an earlier group in the same form as our first verb.
  void inherit(Group& group) {
    auto form_of = [](const KnownTag* tag) { return Codes(tag->codes).substr(0, 1); };
    const Codes wanted = form_of(tags(group, groups_.links[group.links.first])[0]);
    for (int back = 1; back <= std::min(CONJUNCT_GROUPS, size_of(groups_.all)); back++) {
      const Group& other = groups_.all.end()[-back];
      if (group.match_start - other.match_start > CONJUNCT_TOKENS) return;
      for (int position = other.match_start; position < group.match_start; position++)
        if (tokens_[position].is_boundary()) return;
      for (int index = other.links.count; index--;) {
        auto own = tags(other, other.links.in(groups_.links)[index]);
        if (std::any_of(own.begin(), own.end(),
                        [&](const KnownTag* tag) { return form_of(tag) == wanted; }))
          return join(group, other, index, form_of(own.back()) == wanted,
                      own[0]->features.get(VERB_FORM, FINITE));
      }
    }
  }

  // The group stands in for the verb `partner` of the other, or else for one of its auxiliaries.
  void join(Group& group, const Group& other, int partner, bool is_for_verb, int16_t form) {
    const Span<Link> earlier = other.links.in(groups_.links);
    const Link& model = earlier[partner];
    Link& first = groups_.links[group.links.first];
    auto is_auxiliary = [](const Member& own) { return own.link == 0 && own.has(AUXILIARY); };
    const Span<Member> members = group.members.in(groups_.members);
    if (std::none_of(members.begin(), members.end(), is_auxiliary))
      first.voice = is_for_verb ? model.voice : int16_t{ACTIVE};
    first.is_negated = numbered_[numbers_[0]].features.get(
                           NEGATED, model.is_negated || first.is_negated ? YES : NO) == YES;
    first.is_perfect |= model.is_perfect, first.is_progressive |= model.is_progressive;
    group.features = other.features;
    if (partner && inherits_ == OF_ONE_VERB) {
      group.features = {plain_features(first)};
      group.features.values[VERB_FORM] = form;
    }
    if (!first.is_negated || !negation(group, first).empty()) return;
    group.shared_negation = other.shared_negation;
    for (int index = 0; index <= partner; index++)
      if (auto own = negation(other, earlier[index]); !own.empty()) {
        group.shared_negation = {size_of(groups_.extents), size_of(own)};
        extend(groups_.extents, own);
      }
  }

  const Program& program_;
  const Alphabet& alphabet_;
  const Characters& characters_;
  const Tokens& tokens_;
  const std::vector<Symbol*>& symbols_;
  Groups groups_;
  // Of the match in hand.
  std::vector<Numbered> numbered_;
  std::vector<int> numbers_;              // of the chain's verbs
  std::vector<std::pair<int, int>> uses_; // each member's position and test
  Values said_;
  int inherits_ = NONE;
};

} // namespace vaux
