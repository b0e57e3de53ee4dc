// A compiled grammar, as `vaux/engine/program.py` describes it.
#pragma once

#include "tags.hpp"

namespace vaux {

constexpr int TAIL = -1; // the target of a call after which its graph has nothing to do
constexpr int IS_TAKEN = 0, ENDS = 1; // the two bits of a set that are no tests

// clang-format off
enum Role { VERB = 1, AUXILIARY = 2, MODAL_WORD = 4, INFLECTION = 8, NEGATION = 16, CLITIC = 32,
            PARTICLE = 64, COMPLEMENT = 128, ENTRY = 256, MODIFIER = 512, INSERT = 1024,
            CONTEXT_WORD = 2048, GAP = 4096, ROLES = 8192 };
enum Property { WORD, CAPITALS_FIRST, CAPITALS_ONLY, DIGITS, UNKNOWN, GROUP, BOUNDARY, NO_PROPERTY, PROPERTIES };
// clang-format on

struct Roles { // number 0 has none, and number 1 is a gap
  int flags;
  int verb;          // the number of their verb in the chain, or 0
  bool is_weak;      // they give way to any other
  bool has_new_verb; // among them is a /verb without a number
};

struct Arc {
  enum Kind { TOKEN, CALL, OUTPUT, CONTEXT } kind;
  int value, roles, target;
};

using CaptureId = Index<struct CaptureKind>; // a place in `Program::captures`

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
  int start;
  bool is_backward, is_negated;
};

struct Program {
  struct Proviso {
    int dependent, others;
    bool is_negated;
  };

  int width = 0; // of a set of tests, in words
  std::vector<std::vector<Mask>> sets;
  ByText<int> forms, lemmas, excluded; // these and the next hold places in `sets`
  std::vector<std::pair<TagPattern, int>> patterns;
  std::vector<int> properties, seeing, firsts;
  int negated = 0;
  std::vector<Proviso> provisos;

  std::vector<Roles> roles;
  VectorBy<CaptureId, std::string> captures; // the names of those in the main graphs
  std::vector<Output> outputs;
  Names names;             // of the units; none for a list
  std::vector<int> starts; // of the units
  std::vector<Context> contexts;
  std::vector<Arc> arcs;       // by state, in the order in which they win ties
  std::vector<int> first_arcs; // of each state, and one more
  std::vector<bool> finals;
  std::vector<int> entries;

  void read(Reader& reader, const Record& record) {
    width = reader.between(1, 1 << 16);
    ByText<int> role_numbers = reader.table<int>([&] {
      roles.push_back({reader.index(ROLES), reader.index(10), reader.flag(), reader.flag()});
      return size_of(roles) - 1;
    });
    require(roles.size() >= 2, "the roles");
    captures = VectorBy<CaptureId, std::string>(reader.texts());
    outputs = reader.list([&] { return read_output(reader, record); });
    reader.record([&] { read_bulk(reader, role_numbers); });
    read_tests(reader);
    names = reader.texts();
    starts = reader.list([&] { return reader.index(finals.size()); });
    require(names.size() == starts.size(), "the units");
    contexts = reader.list(
        [&] { return Context{starts[reader.index(starts.size())], reader.flag(), reader.flag()}; });
    entries = reader.list([&] { return reader.index(starts.size()); });
    const int bounds[] = {64 * width, size_of(starts), size_of(outputs), size_of(contexts)};
    for (const Arc& arc : arcs) require(arc.value < bounds[arc.kind], "an arc");
  }

  Set first(int state) const { return sets[firsts[state]]; }
  int context_width() const { return size_of(contexts) / 64 + 1; }
  bool is_gap(int own) const { return roles[own].flags & GAP; }

  // The innermost roles hold, except that nothing inside a gap belongs to the group.
  int inner_roles(int outer, int own) const {
    bool is_outweighed = roles[own].is_weak && outer && !roles[outer].is_weak;
    return is_gap(outer) || !own || is_outweighed ? outer : own;
  }

private:
  // The image counts its sets from 0. Here the empty one, which it calls -1, stands before them.
  int read_place(Reader& reader) const { return reader.between(-1, size_of(sets) - 2) + 1; }

  void read_bulk(Reader& reader, const ByText<int>& role_numbers) {
    auto place = [&] { return read_place(reader); };
    sets = {{}};
    reader.each([&] { sets.push_back(reader.set(width)); });
    for (ByText<int>* index : {&forms, &lemmas, &excluded}) *index = reader.table<int>(place);
    finals = reader.list([&] { return reader.flag(); });
    firsts = reader.list(place);
    first_arcs = {0};
    reader.each([&] {
      reader.each([&] { reader.record([&] { arcs.push_back(read_arc(reader, role_numbers)); }); });
      first_arcs.push_back(size_of(arcs));
    });
    require(firsts.size() == finals.size() && first_arcs.size() == finals.size() + 1, "the states");
  }

  void read_tests(Reader& reader) {
    auto place = [&] { return read_place(reader); };
    patterns = reader.list(
        [&] { return std::pair<TagPattern, int>{reader.record<TagPattern>(), place()}; });
    properties = reader.list(place);
    seeing = reader.list(place);
    require(properties.size() == PROPERTIES && seeing.size() == 4, "the tests");
    negated = place();
    provisos = reader.list([&] { return Proviso{place(), place(), reader.flag()}; });
  }

  Output read_output(Reader& reader, const Record& record) const {
    Output output{.said = reader.list([&] { return record.read_settings(reader); }),
                  .inherits = static_cast<Inheriting>(reader.index(3)),
                  .edge = static_cast<Output::Edge>(reader.index(3)),
                  .capture = CaptureId(reader.between(0, INT32_MAX)),
                  .cost = reader.integer()};
    require(output.edge == Output::Edge::NEITHER || output.capture < captures.after_last(),
            "a capture");
    return output;
  }

  Arc read_arc(Reader& reader, const ByText<int>& role_numbers) const {
    Arc arc{};
    arc.kind = static_cast<Arc::Kind>(reader.index(4));
    arc.value = reader.between(arc.kind == Arc::TOKEN ? ENDS + 1 : 0, INT32_MAX);
    arc.roles = role_numbers.get(reader.text(), -1);
    require(arc.roles >= 0, "an arc's roles");
    arc.target = reader.between(arc.kind == Arc::CALL ? TAIL : 0, size_of(finals) - 1);
    return arc;
  }
};

} // namespace vaux
