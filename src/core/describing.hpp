// The rarer attributes of a group, worked out when they are asked for. See
// `vaux/engine/details.py`.
#pragma once

#include "groups.hpp"
#include "naming.hpp"

namespace vaux {

struct DescribingRules {
  NameRules lemma, predicate, conjugation, tag, chunk;
  ByText<std::string> lists, aspects; // by lemma
  ByText<std::string> frames, frames_of_aspects;

  void read(Reader& reader, const Characters& characters, const Record& record) {
    const std::pair<View, NameRules*> named[] = {{"lemma", &lemma},
                                                 {"predicate", &predicate},
                                                 {"conjugation", &conjugation},
                                                 {"tag", &tag},
                                                 {"chunk", &chunk}};
    reader.each([&] {
      const std::string wanted = reader.text();
      for (const auto& [name, rules] : named)
        if (NameRules* found = rules; name == wanted)
          reader.record([&] { found->read(reader, characters, record); });
    });
    for (auto* table : {&lists, &aspects, &frames, &frames_of_aspects})
      *table = reader.table<std::string>([&] { return reader.text(); });
  }
};

// An empty text stands for None.
struct Description {
  struct Verb {
    const Link* link;
    std::vector<MemberPlace> auxiliaries, negation;
    View aspect, valency; // the frames are separated by spaces
    std::string lemma, predicate, label;
    MemberPlace chunk_first, chunk_last;
  };

  SpanBy<MemberPlace, Member> members;
  VectorBy<VerbPlace, Verb> verbs;
  std::string conjugation, tag;
  std::vector<UnitId> graphs; // no two have one name
};

class Describer {
public:
  Describer(const DescribingRules& rules, const Record& record, const Program& program,
            const Groups& groups)
      : rules_(rules), record_(record), program_(program), groups_(groups) {}

  // That of the dictionary, unless [names lemma] composes another.
  std::string lemma(const Group& group, const Link& link) {
    gather_facts(group, link);
    return facts_.words[Facts::LEMMA];
  }

  View name(UnitId unit) const { return program_.names[unit]; }

  // Valid until the next call.
  const Description& describe(const Group& group) {
    const auto chain = groups_.chain_of(group);
    description_.members = groups_.members_of(group);
    description_.verbs.resize(chain.size());
    for (VerbPlace verb : chain.indexes()) describe(group, chain[verb], description_.verbs[verb]);
    facts_.features = group.features->values;
    description_.conjugation = rules_.conjugation.name(facts_);
    description_.tag = rules_.tag.name(facts_);
    auto& graphs = description_.graphs;
    graphs.clear();
    for (UnitId unit : group.graphs.in(groups_.graphs))
      if (!program_.names[unit].empty() && !contains(graphs, program_.namesakes[unit]))
        graphs.push_back(program_.namesakes[unit]);
    return description_;
  }

private:
  static View found(const ByText<std::string>& table, View key) {
    const std::string* text = table.find(key);
    return text ? View(*text) : View();
  }

  void describe(const Group& group, const Link& link, Description::Verb& verb) {
    gather_facts(group, link);
    const auto& words = facts_.words;
    const bool has_codes = !words[Facts::CODES].empty();
    verb.link = &link;
    verb.lemma = words[Facts::LEMMA];
    verb.predicate = rules_.predicate.name(facts_);
    if (verb.predicate.empty()) verb.predicate = verb.lemma;
    const std::string& particles = words[Facts::PARTICLE_WORDS];
    const bool is_composed = verb.lemma != description_.members[link.verb].reading->lemma;
    const std::string cited =
        particles.empty() || is_composed ? verb.lemma : verb.lemma + ' ' + particles;
    verb.aspect = has_codes ? found(rules_.aspects, cited) : View();
    verb.aspect = verb.aspect.substr(0, verb.aspect.find(' '));
    const bool is_plain = has_codes && particles.empty() && words[Facts::ENTRY_WORDS].empty();
    verb.valency = is_plain ? found(rules_.frames_of_aspects, verb.aspect) : View();
    if (is_plain && verb.valency.empty()) verb.valency = found(rules_.frames, verb.lemma);
    find_places(link, verb);
    verb.label = rules_.chunk.is_empty ? "" : label(group, verb);
  }

  void find_places(const Link& link, Description::Verb& verb) const {
    verb.auxiliaries.clear();
    verb.negation.clear();
    verb.chunk_first = verb.chunk_last = link.verb;
    const bool is_negated = link.features->values[record_.negated] == YES;
    for (MemberPlace place : groups_.places_of(link)) {
      const Member& member = description_.members[place];
      if (member.has(AUXILIARY)) verb.auxiliaries.push_back(place);
      if (is_negated && member.is_negative()) verb.negation.push_back(place);
      if (member.has(COMPLEMENT)) continue;
      verb.chunk_first = std::min(verb.chunk_first, place);
      verb.chunk_last = std::max(verb.chunk_last, place);
    }
  }

  // The features are the group's, with this verb's own where the group has the last verb's.
  void gather_facts(const Group& group, const Link& link) {
    facts_.features = group.features->values;
    for (const Feature& feature : record_.of_verb)
      if (feature.holder == Holder::LAST_VERB)
        facts_.features[feature.id] = link.features->values[feature.id];
    gather_words(group, link);
    if (rules_.lemma.is_empty) return;
    if (std::string composed = rules_.lemma.name(facts_); !composed.empty()) set_lemma(composed);
  }

  void set_lemma(View text) {
    facts_.words[Facts::LEMMA] = text;
    facts_.words[Facts::LISTS] = found(rules_.lists, text);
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
    const auto members = groups_.members_of(group);
    const Word::Reading& reading = *members[link.verb].reading;
    for (auto& word : words) word.clear();
    set_lemma(reading.lemma);
    words[Facts::MODAL_LEMMA] = group.features->text(record_, record_.modal);
    words[Facts::BASIS_NAME] = group.features->text(record_, record_.basis);
    words[Facts::CODES] = encoded(reading.tag->codes);
    for (const auto& trait : reading.tag->traits) add(Facts::TRAITS, trait);
    int complements = 0;
    for (MemberPlace place : groups_.places_of(link)) {
      const Member& member = members[place];
      for (auto [role, name] : NAMED)
        if (member.has(role)) add(name, member.word->form);
      if (member.has(COMPLEMENT) && link.is_adjectival)
        words[Facts::ADJECTIVE] =
            complements++ || member.reading->tag->is_verb ? View() : member.reading->lemma;
    }
  }

  // A chunk is named by its own first verb form, and by whether the chain is structural.
  std::string label(const Group& group, const Description::Verb& verb) const {
    const MemberPlace head = verb.link->verb;
    const Member& first =
        description_.members[verb.auxiliaries.empty() ? head : std::min(verb.auxiliaries[0], head)];
    Facts facts{.features = record_.plain, .words = {}};
    facts.features[record_.verb_form] =
        first.verb == VerbPlace() && group.said_form != UNSET
            ? group.said_form
            : said_of(first.reading->tag->features, record_.verb_form, NONE);
    facts.words[Facts::BASIS_NAME] = group.features->text(record_, record_.basis);
    return rules_.chunk.name(facts);
  }

  const DescribingRules& rules_;
  const Record& record_;
  const Program& program_;
  const Groups& groups_;
  Description description_;
  Facts facts_;
};

} // namespace vaux
