// The rarer attributes of a group, worked out when they are asked for. See
// `vaux/engine/details.py`.
#pragma once

#include "groups.hpp"
#include "naming.hpp"

namespace vaux {

struct DescribingRules {
  NameRules conjugation, predicate, tag, chunk;
  ByText<std::string> lists, aspects; // by lemma
  ByText<std::string> frames, frames_of_aspects;

  void read(Reader& reader, const Characters& characters, const Tagset& tagset) {
    for (NameRules* own : {&conjugation, &predicate, &tag, &chunk})
      reader.record([&] { own->read(reader, characters, tagset.values.size()); });
    for (auto* own : {&lists, &aspects, &frames, &frames_of_aspects})
      *own = reader.table<std::string>([&] { return reader.text(); });
  }
};

// An empty text stands for None.
struct Description {
  struct Verb {
    const Link* link;
    std::vector<int> auxiliaries, negation; // places among the group's members
    View aspect, valency;                   // the frames are separated by spaces
    std::string predicate, label;
    Extent chunk; // its first and last members
  };

  Span<Member> members;
  std::vector<Verb> verbs;
  std::string conjugation, tag;
  std::vector<View> graphs;

  View lemma(const Verb& verb) const { return members[verb.link->verb].reading->lemma; }
};

class Describer {
public:
  Describer(const DescribingRules& rules, const Tagset& tagset, const Program& program,
            const Groups& groups)
      : rules_(rules), values_(tagset.values), program_(program), groups_(groups) {}

  View modal(const Group& group) const {
    return group.features.modal ? group.features.modal->lemma
                                : View(values_[group.features.values[MODAL]]);
  }

  // Valid until the next call.
  const Description& describe(const Group& group) {
    Description& own = description_;
    own.members = group.members.in(groups_.members);
    own.verbs.resize(group.links.count);
    for (int index = 0; index < group.links.count; index++)
      describe(group, group.links.in(groups_.links)[index], own.verbs[index]);
    facts_.features = group.features.values;
    own.conjugation = rules_.conjugation.name(facts_);
    own.tag = rules_.tag.name(facts_);
    own.graphs.clear();
    for (int unit : group.graphs.in(groups_.graphs))
      if (View name = program_.names[unit]; !name.empty() && !contains(own.graphs, name))
        own.graphs.push_back(name);
    return own;
  }

private:
  static View found(const ByText<std::string>& table, View key) {
    const std::string* own = table.find(key);
    return own ? View(*own) : View();
  }

  void describe(const Group& group, const Link& link, Description::Verb& verb) {
    const Span<Member> members = description_.members;
    const auto& [lemma, number, tag] = *members[link.verb].reading;
    gather_words(group, link);
    // The group's voice and reflexive are its last verb's. An earlier verb has its own.
    facts_.features = group.features.values;
    facts_.features[VOICE] = link.voice, facts_.features[REFLEXIVE] = link.is_reflexive ? YES : NO;
    verb.link = &link;
    verb.predicate = rules_.predicate.name(facts_);
    if (verb.predicate.empty()) verb.predicate = lemma;
    verb.aspect = tag->codes.empty() ? View() : found(rules_.aspects, lemma);
    verb.aspect = verb.aspect.substr(0, verb.aspect.find(' '));
    bool is_plain = !tag->codes.empty() && facts_.words[Facts::PARTICLE_WORDS].empty() &&
                    facts_.words[Facts::ENTRY_WORDS].empty();
    verb.valency = is_plain ? found(rules_.frames_of_aspects, verb.aspect) : View();
    if (is_plain && verb.valency.empty()) verb.valency = found(rules_.frames, lemma);
    verb.auxiliaries.clear(), verb.negation.clear();
    verb.chunk = {link.verb, link.verb};
    for (int place : groups_.places_of(link)) {
      if (members[place].has(AUXILIARY)) verb.auxiliaries.push_back(place);
      if (link.is_negated && members[place].is_negative()) verb.negation.push_back(place);
      if (!members[place].has(COMPLEMENT))
        verb.chunk = {std::min(verb.chunk.start, place), std::max(verb.chunk.end, place)};
    }
    verb.label = rules_.chunk.is_empty ? "" : label(group, verb);
  }

  void gather_words(const Group& group, const Link& link) {
    static constexpr std::pair<int, Facts::Name> NAMED[] = {{VERB, Facts::FORM},
                                                            {PARTICLE, Facts::PARTICLE_WORDS},
                                                            {COMPLEMENT, Facts::COMPLEMENT_WORDS},
                                                            {ENTRY, Facts::ENTRY_WORDS},
                                                            {CLITIC, Facts::CLITIC_WORDS}};
    auto& words = facts_.words;
    auto add = [&](Facts::Name name, View word) {
      words[name].append(!words[name].empty(), ' ').append(word);
    };
    const auto& [lemma, number, tag] = *description_.members[link.verb].reading;
    for (auto& own : words) own.clear();
    words[Facts::LEMMA] = lemma, words[Facts::MODAL_LEMMA] = modal(group);
    words[Facts::CODES] = encoded(tag->codes), words[Facts::LISTS] = found(rules_.lists, lemma);
    words[Facts::BASIS_NAME] = values_[group.basis];
    for (const auto& trait : tag->traits) add(Facts::TRAITS, trait);
    int complements = 0;
    for (int place : groups_.places_of(link)) {
      const Member& member = description_.members[place];
      for (auto [role, name] : NAMED)
        if (member.has(role)) add(name, member.word->form);
      if (member.has(COMPLEMENT) && link.is_adjectival)
        words[Facts::ADJECTIVE] =
            complements++ || member.reading->tag->is_verb ? View() : member.reading->lemma;
    }
  }

  // A chunk is named by its own first verb form, and by whether the chain is structural.
  std::string label(const Group& group, const Description::Verb& verb) const {
    const Member& first =
        description_
            .members[verb.auxiliaries.empty() ? verb.link->verb
                                              : std::min(verb.auxiliaries[0], verb.link->verb)];
    Facts facts;
    facts.features.fill(NONE);
    for (Feature flag : {PERFECT, PROGRESSIVE, REFLEXIVE, NEGATED, QUESTION, POLITE, DOUBLED})
      facts.features[flag] = NO;
    facts.features[VOICE] = ACTIVE;
    facts.features[VERB_FORM] = first.link == 0 && group.said_form != UNSET
                                    ? group.said_form
                                    : first.reading->tag->features.get(VERB_FORM, NONE);
    facts.words[Facts::BASIS_NAME] = values_[group.basis];
    return rules_.chunk.name(facts);
  }

  const DescribingRules& rules_;
  const Names& values_;
  const Program& program_;
  const Groups& groups_;
  Description description_;
  Facts facts_;
};

} // namespace vaux
