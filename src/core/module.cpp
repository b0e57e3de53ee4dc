// `vaux._core`: the binding. `vaux/_core.pyi` has its interface, and `vaux/engine/native.py` uses
// it.
//
// The stages run without the GIL. They take it again only to ask Python about a rare character or a
// rare run of characters, and now and then to see whether Ctrl-C was pressed.
#include "gil.hpp"
#include "results.hpp"
#include "views.hpp"

namespace vaux {
namespace {

Image load_image(const nb::bytes& json, const nb::tuple& blocks, nb::object page_of) {
  std::vector<View> views;
  for (nb::handle block : blocks) views.push_back(view_of(nb::cast<nb::bytes>(block)));
  auto ask = [page_of](int number) {
    WithGil held;
    auto bytes = nb::cast<nb::bytes>(call(page_of, to_python(int64_t{number})));
    Characters::Page page;
    require(bytes.size() == sizeof page, "a page of characters");
    std::memcpy(page.data(), bytes.c_str(), sizeof page);
    return page;
  };
  return {.blocks = blocks, .language = std::make_unique<Language>(view_of(json), views, ask)};
}

int checked_index(nb::handle number, int least, size_t bound) {
  auto index = nb::cast<int64_t>(number);
  if (index < least || index >= static_cast<int64_t>(bound))
    throw std::out_of_range("a number is out of range");
  return static_cast<int>(index);
}

Host host_of(nb::object cut) {
  Host host;
  host.cut = [cut](Codes chunk) {
    std::string text = encoded(chunk);
    WithGil held;
    Pieces pieces;
    const nb::object found = call(cut, to_python(text));
    for (nb::handle piece : found) {
      int start = checked_index(piece[0], 0, chunk.size() + 1);
      pieces.push_back({.start = start,
                        .end = checked_index(piece[1], start, chunk.size() + 1),
                        .form = text_of(piece[2]),
                        .kind = checked_index(piece[3], 0, 3)});
    }
    return pieces;
  };
  host.check_signals = check_signals;
  return host;
}

// A pattern's program, and its caches in one session.
struct PatternSearch {
  nb::object session; // whose tags and host it points to
  std::unique_ptr<Program> program;
  std::unique_ptr<Search> search;
};

class BoundSession : public Session {
public:
  BoundSession(nb::object image, nb::object cut, nb::object make_features, size_t budget,
               bool allows_vectors)
      : Session(*nb::cast<Image&>(image).language, host_of(std::move(cut)), budget, allows_vectors),
        image_(std::move(image)), make_features_(std::move(make_features)) {}

  Text read(const nb::str& text) {
    CodePoints codes(text);
    WithoutGil released;
    return {.tokens = scanner.scan(codes.data(), codes.size())};
  }

  // A word whose readings a caller's tag has chosen.
  int add_word(const nb::str& form, nb::handle letter_case, const nb::tuple& readings,
               bool is_listed, nb::handle spare) {
    Readings chosen;
    for (nb::handle reading : readings) {
      Tag tag{.category = text_of(reading[1][0]),
              .traits = {},
              .codes = decoded(text_of(reading[1][2]))};
      for (nb::handle trait : nb::object(reading[1][1])) tag.traits.push_back(text_of(trait));
      chosen.push_back({.lemma = text_of(reading[0]), .tag = words->tags[tag]});
    }
    const Word* plain = scanner.look_up(text_of(form), checked_index(letter_case, 0, 3));
    Word* word = words->add(plain->form, plain->letter_case, chosen, is_listed);
    word->untagged = plain;
    word->spare = static_cast<uint8_t>(checked_index(spare, 0, word->readings.size()));
    return word->number;
  }

  // Each row has a word's number, 0 for a boundary, and its start and end.
  Text read_words(const nb::list& rows) {
    const Token boundary{.word = words->boundary(), .start = 0, .end = 0};
    Tokens tokens{boundary};
    for (nb::handle row : rows) {
      int start = checked_index(row[1], 0, INT32_MAX);
      tokens.push_back({.word = (*words)[checked_index(row[0], 0, words->size())],
                        .start = start,
                        .end = checked_index(row[2], start, INT32_MAX)});
    }
    if (!tokens.back().is_boundary()) tokens.push_back(boundary);
    return {.tokens = std::move(tokens)};
  }

  // The result, and the columns of starts, ends, lemmas and features.
  nb::object groups(Text& read, const nb::str& text, int64_t origin, bool structural_only) {
    Groups built;
    {
      WithoutGil released;
      built = build(read, structural_only);
    }
    nb::object made = nb::cast(Result(image_, *this, std::make_shared<Tokens>(read.tokens),
                                      std::move(built), text, origin),
                               nb::rv_policy::move);
    const Result& result = nb::cast<Result&>(made);
    const Groups& found = result.groups();
    Describer describer = result.describer();
    auto start = [&](const Group& group) {
      return to_python(origin + found.extent_of(group).start);
    };
    auto end = [&](const Group& group) { return to_python(origin + found.extent_of(group).end); };
    auto head = [&](const Group& group) {
      if (language.describing.lemma.is_empty) return lemma(*found.head(group).reading);
      return to_python(describer.lemma(group, found.chain_of(group).back()));
    };
    auto shown = [&](const Group& group) { return features(*group.features); };
    auto column = [&](auto get) { return untracked(tuple_from(found.all, get)); };
    return tuple_of(made, column(start), column(end), column(head), column(shown));
  }

  // The fields of `vaux.engine.interface.Path` for each match. `marks` are positions and tests.
  // The entry is one of the pattern's program, or without a pattern of the language's.
  nb::object paths(Text& read, nb::handle entry, const nb::list& marks, PatternSearch* pattern) {
    if (pattern && &nb::cast<BoundSession&>(pattern->session) != this)
      throw std::invalid_argument("the pattern is another session's");
    Search& search = pattern ? *pattern->search : main;
    Alphabet& alphabet = search.alphabet;
    std::vector<Symbol*> symbols;
    {
      WithoutGil released;
      symbols = ranked(read);
      for (size_t at = 0; pattern && at < symbols.size(); at++)
        symbols[at] = alphabet.new_symbol(*read.tokens[at].word, symbols[at]->levels);
    }
    for (nb::handle mark : marks) {
      const int position = checked_index(mark[0], 1, symbols.size() - 1);
      const TestId test(checked_index(mark[1], FIRST_TEST.number, search.program.test_count()));
      if (!read.tokens[position].is_boundary())
        symbols[position] = alphabet.with_test(*symbols[position], test);
    }
    const UnitId unit(checked_index(entry, 0, search.program.starts.size()));
    Matches found;
    {
      WithoutGil released;
      found = search.matcher.match(symbols, {&unit, 1});
    }
    return tuple_from(found.all, [&](const Matches::Winner& winner) {
      const auto steps = found.steps_of(winner);
      auto lemma_of = [&](const Matches::Step& step) {
        size_t at = winner.start + (&step - steps.begin());
        return lemma(
            read.tokens[at].word->readings[alphabet.reading(*symbols[at], step.test, false)]);
      };
      auto test_of = [](Matches::Step step) { return to_python(step.test.number); };
      auto output_of = [](Matches::Said said) { // `Path` inverts the bits of one in a gap
        const int number = said.output.id().number;
        return tuple_of(to_python(said.offset),
                        to_python(said.output.is_in_gap() ? ~number : number));
      };
      return tuple_of(to_python(winner.start), tuple_from(steps, test_of),
                      tuple_from(steps, lemma_of), tuple_from(found.said_by(winner), output_of));
    });
  }

private:
  nb::object lemma(const Word::Reading& reading) {
    if (size_of(lemmas_) <= reading.lemma_number) lemmas_.resize(reading.lemma_number + 1);
    if (!lemmas_[reading.lemma_number]) lemmas_[reading.lemma_number] = to_python(reading.lemma);
    return lemmas_[reading.lemma_number];
  }

  nb::object features(const Features& shown) {
    if (!features_.has(shown.id)) features_.resize(shown.id.number + 1);
    if (!features_[shown.id])
      features_[shown.id] =
          call(make_features_, to_python(language.record, language.record.of_group, shown));
    return features_[shown.id];
  }

  nb::object image_, make_features_;
  std::vector<nb::object> lemmas_;
  VectorBy<FeaturesId, nb::object> features_;
};

PatternSearch pattern_search(nb::object session, const nb::bytes& json, size_t budget) {
  BoundSession& owner = nb::cast<BoundSession&>(session);
  auto program = std::make_unique<Program>();
  Reader reader(view_of(json), {});
  reader.record([&] { program->read(reader, owner.language.record); });
  auto search = std::make_unique<Search>(*program, owner.language.characters, owner.host, budget);
  return {
      .session = std::move(session), .program = std::move(program), .search = std::move(search)};
}

// Takes the tokens' offsets back through one step of `vaux/text/residue.py`.
void undo(Text& text, const nb::list& replacements) {
  struct Replacement {
    int start, end, source_start, source_end;
  };
  std::vector<Replacement> all;
  for (nb::handle row : replacements) {
    auto offset = [&](int place) { return checked_index(row[place], 0, INT32_MAX / 2); };
    all.push_back(
        {.start = offset(0), .end = offset(1), .source_start = offset(2), .source_end = offset(3)});
  }
  auto source_of = [&](int offset) -> Extent {
    auto is_reached = [&](const Replacement& replacement) { return replacement.start <= offset; };
    if (auto next = std::partition_point(all.begin(), all.end(), is_reached); next != all.begin()) {
      if (offset < next[-1].end)
        return {.start = next[-1].source_start, .end = next[-1].source_end};
      offset += next[-1].source_end - next[-1].end;
    }
    return {.start = offset, .end = offset + 1};
  };
  for (Token& token : text.tokens) {
    const int end = source_of(token.end - 1).end;
    token.start = token.start < token.end ? source_of(token.start).start : end;
    token.end = end;
  }
}

// One number for each token, as the bytes of an array.
template <class Get> nb::object column(const Text& text, Get get) {
  std::vector<int32_t> numbers(text.tokens.size());
  std::transform(text.tokens.begin(), text.tokens.end(), numbers.begin(), get);
  return to_bytes(bytes_in(numbers));
}

nb::object boundaries(const Text& text) {
  std::vector<int> found;
  for (int at = 0; at < size_of(text.tokens); at++)
    if (text.tokens[at].word == text.tokens[0].word) found.push_back(at);
  return tuple_from(found, [](int position) { return to_python(position); });
}

} // namespace
} // namespace vaux

NB_MODULE(_core, module) {
  using namespace vaux;
  nb::set_leak_warnings(false); // a language lives as long as its process
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Failure& failure) {
      PyErr_SetString(nb::object(nb::module_::import_("vaux.errors").attr("VauxError")).ptr(),
                      failure.what());
    }
  });
  module.attr("FORMAT_VERSION") = Language::FORMAT_VERSION;
  module.attr("INSTRUCTIONS") = name_of(best_instructions());
  nb::class_<Image>(module, "Image");
  module.def("load_image", load_image);
  nb::class_<SlottedClass>(module, "SlottedClass").def(nb::init<nb::type_object, nb::tuple>());
  module.def("views", views);
  nb::class_<Text>(module, "Text")
      .def("starts",
           [](const Text& text) {
             return column(text, [](const Token& token) { return token.start; });
           })
      .def("ends",
           [](const Text& text) {
             return column(text, [](const Token& token) { return token.end; });
           })
      .def("boundaries", boundaries)
      .def("forms",
           [](const Text& text) {
             return tuple_from(text.tokens,
                               [](const Token& token) { return to_python(token.word->form); });
           })
      .def("undo", undo);
  nb::class_<PatternSearch>(module, "PatternSearch").def("bytes", [](const PatternSearch& pattern) {
    return pattern.search->bytes();
  });
  module.def("pattern_search", pattern_search);
  nb::class_<Result>(module, "Result")
      .def("extents", &Result::extents)
      .def("details", &Result::details)
      .def("to_dict", &Result::to_dict)
      .def("phrases", &Result::phrases)
      .def("members", &Result::members)
      .def("cells", &Result::cells);
  nb::class_<BoundKeys>(module, "Keys");
  module.def("keys", keys_of);
  nb::class_<BoundSession>(module, "Session")
      .def(nb::init<nb::object, nb::object, nb::object, size_t, bool>())
      .def("word_bytes", [](const BoundSession& session) { return session.word_bytes(); })
      .def("automaton_bytes", [](const BoundSession& session) { return session.automaton_bytes(); })
      .def("read", &BoundSession::read)
      .def("add_word", &BoundSession::add_word)
      .def("read_words", &BoundSession::read_words)
      .def("groups", &BoundSession::groups)
      .def("paths", &BoundSession::paths, nb::arg(), nb::arg(), nb::arg(),
           nb::arg().none() = nb::none());
}
