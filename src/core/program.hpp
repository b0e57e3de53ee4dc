// A compiled grammar, as `vaux/engine/program.py` describes it.
#pragma once

#include <optional>

#include "tags.hpp"

namespace vaux {

// `Program::read` checks those that an image gives, so their users need not.
using TestId = Index<struct TestKind>;       // a bit in a set of tests, below `Program::test_count`
using SetId = Index<struct SetKind>;         // a place in `Program::sets`, where 0 is the empty one
using StateId = Index<struct StateKind>;     // a place in `Program::finals` and `firsts`
using ArcId = Index<struct ArcKind>;         // a place in `Program::arcs`
using UnitId = Index<struct UnitKind>;       // a graph or a list: a place in `Program::starts`
using OutputId = Index<struct OutputKind>;   // a place in `Program::outputs`
using ContextId = Index<struct ContextKind>; // a place in `Program::contexts`, and a bit in a set
using RolesId = Index<struct RolesKind>;     // a place in `Program::roles`
using CaptureId = Index<struct CaptureKind>; // a place in `Program::captures`

// A verb's number in the grammar, as in /verb.2 or after {next}. Some numbers have no verb.
using VerbNumber = Index<struct VerbNumberKind>;

constexpr StateId TAIL(-1); // the target of a call after which its graph has nothing to do
constexpr TestId IS_TAKEN(0), ENDS(1), FIRST_TEST(2); // the first two bits of a set are no tests
constexpr RolesId NO_ROLES(0), IN_GAP(1);             // the list of roles starts with these
constexpr VerbNumber UNNUMBERED(0);

// In the first word of a set.
constexpr uint64_t IS_TAKEN_BIT = 1 << IS_TAKEN.number, ENDS_BIT = 1 << ENDS.number;

// clang-format off
enum Role { VERB = 1, AUXILIARY = 2, MODAL_WORD = 4, INFLECTION = 8, NEGATION = 16, CLITIC = 32,
            PARTICLE = 64, COMPLEMENT = 128, ENTRY = 256, MODIFIER = 512, INSERT = 1024,
            CONTEXT_WORD = 2048, GAP = 4096, ROLES = 8192 };
enum Property { WORD, CAPITALS_FIRST, CAPITALS_ONLY, DIGITS, UNKNOWN, GROUP, BOUNDARY, NO_PROPERTY, PROPERTIES };
// clang-format on

struct Roles {
  int flags;
  VerbNumber verb;   // that they name, or UNNUMBERED
  bool is_weak;      // they give way to any other
  bool has_new_verb; // among them is a /verb without a number
};

struct Arc {
  enum Kind { TOKEN, CALL, OUTPUT, CONTEXT } kind;
  int value; // an index of another type for each kind
  RolesId roles;
  StateId target; // TAIL only for a call

  TestId test() const { return TestId(value); }
  UnitId unit() const { return UnitId(value); }
  OutputId output() const { return OutputId(value); }
  ContextId context() const { return ContextId(value); }
};

enum class Inheriting { NOTHING, FROM_GROUP, FROM_VERB };

struct Output {
  enum class Edge { NEITHER, OPEN, CLOSE };

  std::vector<Settings> said; // before each {next}, and after the last
  Inheriting inherits;
  Edge edge; // of a capture
  CaptureId capture;
  int64_t cost;
};

struct Context {
  StateId start;
  bool is_backward, is_negated;
};

struct Program {
  struct Proviso {
    SetId dependent, others;
    bool is_negated;
  };

  int width = 0; // of a set of tests, in words
  VectorBy<SetId, std::vector<Mask>> sets;
  ByText<SetId> forms, lemmas, excluded;
  std::vector<std::pair<TagPattern, SetId>> patterns;
  std::vector<SetId> properties, seeing; // by `Property`, and by level
  SetId negated;
  std::vector<Proviso> provisos;

  VectorBy<RolesId, Roles> roles;
  VectorBy<CaptureId, std::string> captures; // the names of those in the main graphs
  VectorBy<OutputId, Output> outputs;
  VectorBy<UnitId, std::string> names; // none for a list
  VectorBy<UnitId, UnitId> namesakes;  // the first unit with the same name
  VectorBy<UnitId, StateId> starts;
  VectorBy<ContextId, Context> contexts;
  VectorBy<ArcId, Arc> arcs;           // by state, in the order in which they win ties
  VectorBy<StateId, ArcId> first_arcs; // of each state, and one more
  VectorBy<StateId, bool> finals;
  VectorBy<StateId, SetId> firsts;
  std::vector<UnitId> entries;

  void read(Reader& reader, const Record& record) {
    width = reader.between(1, 1 << 16);
    const auto roles_by_name = reader.table<RolesId>([&] { return roles.add(read_roles(reader)); });
    require(roles.has(IN_GAP), "the roles");
    captures = VectorBy<CaptureId, std::string>(reader.texts());
    reader.each([&] { outputs.push_back(read_output(reader, record)); });
    reader.record([&] { read_bulk(reader, roles_by_name); });
    read_tests(reader);
    read_names(reader);
    reader.each([&] { starts.push_back(StateId(reader.index(finals.size()))); });
    require(names.size() == starts.size(), "the units");
    reader.each([&] { contexts.push_back(read_context(reader)); });
    entries = reader.list([&] { return read_unit(reader); });
    const int bounds[] = {test_count(), size_of(starts), size_of(outputs), size_of(contexts)};
    for (const Arc& arc : arcs) require(arc.value < bounds[arc.kind], "an arc");
  }

  Set first(StateId state) const { return sets[firsts[state]]; }
  IndexRange<ArcId> arcs_of(StateId state) const {
    return {.first = first_arcs[state], .after_last = first_arcs[StateId(state.number + 1)]};
  }
  int test_count() const { return 64 * width; }
  int context_width() const { return size_of(contexts) / 64 + 1; }
  bool is_gap(RolesId id) const { return roles[id].flags & GAP; }

  // The innermost roles hold, except that nothing inside a gap belongs to the group.
  RolesId inner_roles(RolesId outer, RolesId inner) const {
    bool is_outweighed = roles[inner].is_weak && outer != NO_ROLES && !roles[outer].is_weak;
    return is_gap(outer) || inner == NO_ROLES || is_outweighed ? outer : inner;
  }

private:
  // The image counts its sets from 0. Here the empty one, which it calls -1, stands before them.
  SetId read_set(Reader& reader) const { return SetId(reader.between(-1, size_of(sets) - 2) + 1); }
  UnitId read_unit(Reader& reader) const { return UnitId(reader.index(starts.size())); }

  static Roles read_roles(Reader& reader) {
    return {.flags = reader.index(ROLES),
            .verb = VerbNumber(reader.index(10)),
            .is_weak = reader.flag(),
            .has_new_verb = reader.flag()};
  }

  Context read_context(Reader& reader) const {
    return {.start = starts[read_unit(reader)],
            .is_backward = reader.flag(),
            .is_negated = reader.flag()};
  }

  void read_bulk(Reader& reader, const ByText<RolesId>& roles_by_name) {
    auto set = [&] { return read_set(reader); };
    sets.emplace_back();
    reader.each([&] { sets.push_back(reader.set(width)); });
    for (auto* index : {&forms, &lemmas, &excluded}) *index = reader.table<SetId>(set);
    reader.each([&] { finals.push_back(reader.flag()); });
    reader.each([&] { firsts.push_back(set()); });
    first_arcs.push_back(ArcId(0));
    reader.each([&] {
      reader.each([&] { reader.record([&] { arcs.push_back(read_arc(reader, roles_by_name)); }); });
      first_arcs.push_back(arcs.after_last());
    });
    require(firsts.size() == finals.size() && first_arcs.size() == finals.size() + 1, "the states");
  }

  void read_names(Reader& reader) {
    names = VectorBy<UnitId, std::string>(reader.texts());
    ByText<std::optional<UnitId>> first;
    for (UnitId unit : names.indexes())
      namesakes.push_back(*(first[names[unit]] = first.get(names[unit]).value_or(unit)));
  }

  void read_tests(Reader& reader) {
    auto set = [&] { return read_set(reader); };
    patterns = reader.list([&] { return std::pair{reader.record<TagPattern>(), set()}; });
    properties = reader.list(set);
    seeing = reader.list(set);
    require(properties.size() == PROPERTIES && seeing.size() == 4, "the tests");
    negated = set();
    provisos = reader.list(
        [&] { return Proviso{.dependent = set(), .others = set(), .is_negated = reader.flag()}; });
  }

  Output read_output(Reader& reader, const Record& record) const {
    Output output{.said = reader.list([&] { return record.read_settings(reader); }),
                  .inherits = static_cast<Inheriting>(reader.index(3)),
                  .edge = static_cast<Output::Edge>(reader.index(3)),
                  .capture = CaptureId(reader.between(0, INT32_MAX)),
                  .cost = reader.integer()};
    require(output.edge == Output::Edge::NEITHER || captures.has(output.capture), "a capture");
    return output;
  }

  Arc read_arc(Reader& reader, const ByText<RolesId>& roles_by_name) const {
    Arc arc{};
    arc.kind = static_cast<Arc::Kind>(reader.index(4));
    arc.value = reader.between(arc.kind == Arc::TOKEN ? FIRST_TEST.number : 0, INT32_MAX);
    const RolesId* known = roles_by_name.find(reader.text());
    require(known != nullptr, "an arc's roles");
    arc.roles = *known;
    const int least = arc.kind == Arc::CALL ? TAIL.number : 0;
    arc.target = StateId(reader.between(least, size_of(finals) - 1));
    return arc;
  }
};

} // namespace vaux
