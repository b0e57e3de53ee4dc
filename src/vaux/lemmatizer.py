"""The public way in."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TextIO

from vaux.errors import WrongTypeError
from vaux.formats.writers.writer import Layout
from vaux.groups import Match, VerbGroup
from vaux.lexicon.aspect import PLAIN
from vaux.morphology import conjugation
from vaux.morphology.analyzer import Analysis, Analyzer
from vaux.passages.cutting import checked_text
from vaux.passages.found import Found
from vaux.passages.passage import Passage
from vaux.pipeline import Pipeline, shared_pipeline
from vaux.record.columns import Asked, asked_columns
from vaux.sources import PathLike, Source, as_paths, language_of, read_additions
from vaux.tagging.tagged import read_tagged

if TYPE_CHECKING:
    from vaux.corpus.jobs import Report
    from vaux.graph import Graph
    from vaux.rewording.request import Revision
    from vaux.workbench.drawing import Drawing


class Groups(list[VerbGroup]):
    """The list of a text's groups, which can also write itself out, and show in a notebook."""

    __slots__ = ("_passage", "_pipeline")

    def __init__(self, groups: Iterable[VerbGroup], passage: Passage, pipeline: Pipeline) -> None:
        super().__init__(groups)
        self._passage = passage
        self._pipeline = pipeline

    def render(self, format: str = "table", *, columns: Asked = None) -> str:
        """The groups in one of the formats of `vaux lemmatize`."""
        from vaux.formats.output import render_text

        return render_text(format, self._found(self._passage), _layout(self._pipeline, columns))

    def to_pandas(self, *, sentences: bool = False, columns: Asked = None) -> Any:
        """A data frame with the columns of CSV output. `sentences` adds `sentence_text`."""
        from vaux.formats.writers.frame import data_frame, with_lines

        layout = _layout(self._pipeline, columns, sentences)
        return data_frame(self._found(with_lines(self._passage)), layout)

    def _found(self, passage: Passage) -> Found:
        return replace(self._pipeline.batch([passage], has_groups=False)[0], groups=self)

    def _repr_html_(self) -> str:
        from vaux.formats.writers.html import notebook_view

        return notebook_view(self.render("html"), len(self._passage.text))

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class Matches(list[Match]):
    """The list of a pattern's matches, which a notebook shows in their text."""

    __slots__ = ("_pipeline", "_text")

    def __init__(self, matches: Iterable[Match], text: str, pipeline: Pipeline) -> None:
        super().__init__(matches)
        self._text = text
        self._pipeline = pipeline

    def _repr_html_(self) -> str:
        from vaux.formats.matches.marked import MatchHtmlWriter
        from vaux.formats.output import rendered
        from vaux.formats.writers.html import notebook_view

        [read] = self._pipeline.batch([Passage(self._text)], has_groups=False)
        found = replace(read, by_pattern={"": self})
        page = rendered(MatchHtmlWriter(_layout(self._pipeline)), found)
        return notebook_view(page, len(self._text))

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class _Unnamed(str):
    """The language, where the caller names none."""


_ENGLISH = _Unnamed("en")


class Lemmatizer:
    """Finds the verb groups of one language, with the user's own grammars and lexicons if given.

    `load` takes folders that hold both kinds of file, and reads them first.
    With `structural_only` it leaves out the groups that the tagger chose, for higher precision.
    It can be shared between threads, and its pickle holds only the user's own files.
    """

    def __init__(
        self,
        lang: str = _ENGLISH,
        *,
        grammars: PathLike | Source | Iterable[PathLike | Source] = (),
        lexicons: PathLike | Iterable[PathLike] = (),
        structural_only: bool = False,
        load: PathLike | Iterable[PathLike] = (),
    ) -> None:
        load = as_paths(load, "load")
        lang = language_of(load) if isinstance(lang, _Unnamed) else lang
        additions = read_additions(lang, grammars, lexicons, load)
        self._pipeline = Pipeline(additions, bool(structural_only))

    @property
    def lang(self) -> str:
        return self._pipeline.additions.lang

    def lemmatize(self, text: str) -> Groups:
        """The verb groups of a text, in order of start."""
        return _lemmatize(self._pipeline, text)

    def lemmatize_tagged(self, tokens: Iterable[Sequence[Any]]) -> Groups:
        """The groups of (word, tag), (word, tag, lemma) or (word, tag, lemma, features) tuples.

        Tags are Penn's or UD's. Offsets refer to the words joined by single spaces.
        """
        text, tagged = read_tagged(tokens, self._pipeline.language.lexicon)
        return Groups(
            self._pipeline.groups(text, tagged), Passage(text, tagged=tagged), self._pipeline
        )

    def pipe(self, texts: Iterable[str], n_process: int = 1) -> Iterator[Groups]:
        """Lazily, a list of groups for each text, in order. -1 processes means one a core."""
        from vaux.parallel import process_count

        if isinstance(texts, str | bytes) or not isinstance(texts, Iterable):
            raise WrongTypeError(f"expected an iterable of texts, not {type(texts).__name__}")
        return self._pipe(texts, process_count(n_process))

    def to_pandas(
        self,
        texts: Iterable[Any],
        *,
        sentences: bool = False,
        columns: Asked = None,
        n_process: int = 1,
    ) -> Any:
        """As `vaux.to_pandas`, with this lemmatizer's grammars and lexicons."""
        return _frame(self._pipeline, texts, sentences, columns, n_process)

    def lemmatize_files(
        self,
        paths: PathLike | Iterable[PathLike],
        output: PathLike | TextIO | None = None,
        *,
        output_dir: PathLike | None = None,
        format: str | None = None,
        input_format: str | None = None,
        field: str | None = None,
        encoding: str | None = None,
        n_process: int = 1,
        scheduler: Any = None,
        resume: bool = False,
        sentences: bool = False,
        keep: str | Iterable[str] = (),
        columns: Asked = None,
    ) -> Report:
        """What `vaux lemmatize` does: from files and folders to one output, or one for each input.

        Without `format` the output's name tells it, or else it is jsonl. `scheduler` is a Dask
        client or address. A file that cannot be read is named in the report.
        """
        from vaux.corpus.jobs import Job
        from vaux.corpus.running import run
        from vaux.formats.options import ReadOptions
        from vaux.formats.output import WRITERS, chosen_format

        writer = WRITERS[chosen_format(format, output, "jsonl")]
        kept = [keep] if isinstance(keep, str) or not isinstance(keep, Iterable) else keep
        options = ReadOptions(input_format, field, encoding, tuple(dict.fromkeys(kept)))
        job = Job(self._pipeline, writer, options, bool(sentences), columns=asked_columns(columns))
        inputs = [str(path) for path in as_paths(paths, "paths")]
        return run(job, inputs, output, output_dir, n_process, scheduler, resume)

    def analyze(self, word: str, *, tags: str = PLAIN) -> list[Analysis]:
        """As `vaux.analyze`, with this lemmatizer's lexicons."""
        return Analyzer(self._pipeline.language.lexicon, tags).analyze(word)

    def generate(self, analysis: Analysis | str) -> list[str]:
        """As `vaux.generate`, with this lemmatizer's lexicons."""
        return Analyzer(self._pipeline.language.lexicon).generate(analysis)

    def conjugate(self, lemma: str, **features: Any) -> str:
        """As `vaux.conjugate`, with this lemmatizer's lexicons."""
        return conjugation.conjugate(self._pipeline.language.lexicon, lemma, features)

    def transform(
        self, text: str, *, groups: Iterable[VerbGroup] | None = None, **features: Any
    ) -> str:
        """As `vaux.transform`, with this lemmatizer's grammars and lexicons."""
        return _revise(self._pipeline, text, groups, features).text

    def revise(
        self, text: str, *, groups: Iterable[VerbGroup] | None = None, **features: Any
    ) -> Revision:
        """As `vaux.revise`, with this lemmatizer's grammars and lexicons."""
        return _revise(self._pipeline, text, groups, features)

    def locate(self, graph: Graph | str, text: str) -> list[Match]:
        """The longest matches of a graph run alone: a graph's name, or any expression."""
        from vaux.workbench.locate import Locator

        matches = Locator(self._pipeline, graph)(checked_text(text, "the text"))
        return Matches(matches, text, self._pipeline)

    def rewrite(self, graph: Graph | str, text: str, *, replace: bool = False) -> str:
        """The text with a graph's outputs merged into its matches, or in their place."""
        from vaux.formats.matches.rewriting import rewritten

        return rewritten(text, self.locate(graph, text), "replaced" if replace else "merged")

    def draw(self, name: str, depth: int = 0) -> Drawing:
        """A picture of a graph, with its calls drawn open to this depth. Needs Graphviz.

        A notebook shows it, `str` gives its SVG, and `save` writes SVG, PNG or PDF.
        """
        from vaux.grammar.parser import parse_grammar
        from vaux.workbench.drawing import draw

        return draw(parse_grammar(self._pipeline.language.sources.grammars), name, depth)

    def _pipe(self, texts: Iterable[str], processes: int) -> Iterator[Groups]:
        from vaux.parallel import batches, ordered_map

        passages = (Passage(checked_text(text, f"text {n}")) for n, text in enumerate(texts, 1))
        tasks = batches(passages, lambda passage: len(passage.text))
        for batch in ordered_map(partial(_paired, self._pipeline), tasks, processes):
            for passage, groups in batch:
                yield Groups(groups, passage, self._pipeline)

    def __repr__(self) -> str:
        return f"Lemmatizer({self.lang!r})"


_shipped: dict[str, Pipeline] = {}


def lemmatize(text: str, lang: str = "en") -> Groups:
    """The verb groups of a text, in order of start."""
    return _lemmatize(_shipped_pipeline(lang), text)


def to_pandas(
    texts: Iterable[Any],
    lang: str = "en",
    *,
    sentences: bool = False,
    columns: Asked = None,
    n_process: int = 1,
) -> Any:
    """One data frame with the groups of many texts, such as a pandas column, whose index it keeps.

    A missing value gives no rows. `sentences` adds `sentence_text`.
    """
    return _frame(_shipped_pipeline(lang), texts, sentences, columns, n_process)


def analyze(word: str, lang: str = "en", *, tags: str = PLAIN) -> list[Analysis]:
    """Every analysis of a word. `tags` names the scheme by which aspectual classes are written."""
    return Analyzer(_shipped_pipeline(lang).language.lexicon, tags).analyze(word)


def generate(analysis: Analysis | str, lang: str = "en") -> list[str]:
    """The forms that have an analysis such as `sweep+V+Past`, the usual one first."""
    return Analyzer(_shipped_pipeline(lang).language.lexicon).generate(analysis)


def conjugate(lemma: str, lang: str = "en", **features: Any) -> str:
    """The simple or compound form with these features, which are named as a VerbGroup's are."""
    return conjugation.conjugate(_shipped_pipeline(lang).language.lexicon, lemma, features)


def transform(
    text: str, lang: str = "en", *, groups: Iterable[VerbGroup] | None = None, **features: Any
) -> str:
    """The text with other features, which are named as a VerbGroup's are.

    `groups` are those of this text that are to get them, if not the usual ones.
    """
    return _revise(_shipped_pipeline(lang), text, groups, features).text


def revise(
    text: str, lang: str = "en", *, groups: Iterable[VerbGroup] | None = None, **features: Any
) -> Revision:
    """As `transform`, with the edits, and the groups that were left alone and why."""
    return _revise(_shipped_pipeline(lang), text, groups, features)


def _revise(pipeline: Pipeline, text: str, groups: object, features: dict[str, Any]) -> Revision:
    from vaux.rewording import request

    return request.revise(pipeline, checked_text(text, "the text"), groups, features)


def _shipped_pipeline(lang: str) -> Pipeline:
    if not isinstance(lang, str) or lang not in _shipped:
        _shipped[lang] = shared_pipeline(read_additions(lang))
    return _shipped[lang]


def _lemmatize(pipeline: Pipeline, text: str) -> Groups:
    return Groups(pipeline.groups(checked_text(text, "the text")), Passage(text), pipeline)


def _layout(pipeline: Pipeline, columns: Asked = None, sentences: bool = False) -> Layout:
    return Layout(
        pipeline.additions.lang,
        shows_sentences=bool(sentences),
        columns=asked_columns(columns),
        record=pipeline.language.lexicon.record,
    )


def _frame(
    pipeline: Pipeline, texts: Iterable[Any], sentences: bool, columns: Asked, n_process: int
) -> Any:
    from vaux.formats.writers.frame import frame_of_texts
    from vaux.parallel import process_count

    layout = _layout(pipeline, columns, sentences)
    return frame_of_texts(pipeline, texts, layout, process_count(n_process))


def _paired(
    pipeline: Pipeline, passages: list[Passage]
) -> list[tuple[Passage, Sequence[VerbGroup]]]:
    return [(found.passage, list(found.groups)) for found in pipeline.batch(passages)]
