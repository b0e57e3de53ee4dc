"""One self-contained page: the marked text (Gross, figure 35), a chart and a concordance."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from typing import Any

from vaux.formats.writers.concordance import SortedLines, line_of
from vaux.formats.writers.marking import escaped, marked, quoted
from vaux.formats.writers.writer import FORMAT_VERSION, Part, Writer, of_verbs
from vaux.groups import VerbGroup, chain, summary
from vaux.passages.passage import TEXT, Markup, Passage
from vaux.text.layout import BLANK_LINE

_CONTEXT = 36


def _asset(name: str) -> str:
    return files("vaux.formats.writers").joinpath(name).read_text("utf-8")


class HtmlWriter(Writer):
    suffix = ".html"
    whole_files_only = True

    def head(self) -> str:
        self._lines = SortedLines()
        return (
            f"<!DOCTYPE html>\n<html lang={quoted(self.layout.lang)}>\n<head>\n"
            '<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f'<meta name="generator" content="vaux, format {FORMAT_VERSION}">\n'
            f"<title>Verb groups</title>\n<style>\n{_asset('page.css')}</style>\n</head>\n<body>\n"
            '<main id="text">\n'
        )

    def file_head(self, name: str) -> str:
        return f"<h2>{escaped(name or 'Text')}</h2>\n"

    def part(self, passage: Passage, groups: Sequence[VerbGroup]) -> Part:
        text = marked([Markup(0, TEXT, passage.text)], groups, passage.origin, _tags, "b")
        paragraphs = (part for part in BLANK_LINE.split(text) if part.strip())
        rows = [line_of(passage, group, _CONTEXT) for group in groups]
        return Part("".join(f"<p>{part}</p>\n" for part in paragraphs), rows)

    def keep(self, rows: Iterable[tuple[Any, ...]]) -> None:
        self._lines.add(rows)

    def settle(self, keep: bool) -> None:
        self._lines.settle(keep)

    def tail(self) -> Iterator[str]:
        counts: Counter[str] = Counter()
        for features, count in self._lines.counts():
            counts[features.partition(",")[0]] += count
        total = counts.total()
        yield '</main>\n<aside>\n<h2>Tenses</h2>\n<div id="chart">\n'
        for name, count in counts.most_common():
            width = 100 * count / max(counts.values())
            yield (
                f'<button type="button" aria-pressed="false"><span>{escaped(name)}</span>'
                f'<span><i style="width:{width:.1f}%"></i></span><span>{count:,}</span></button>\n'
            )
        yield (
            '</div>\n<h2>Concordance</h2>\n<input id="filter" type="search" aria-label="Filter"'
            ' placeholder="Filter by word, lemma or feature: give passive negated">\n'
            f'<p id="count" aria-live="polite">{total:,} groups</p>\n<div id="concordance">\n'
        )
        for line in self._lines.drain():
            cells = (line.left, line.match, line.right, line.lemma, line.features)
            left, match, right, lemma, features = map(escaped, cells)
            yield (
                f"<div><span><bdi>{left}</bdi></span><span><b>{match}</b>{right}</span>"
                f"<small><em>{lemma}</em> <span>{features}</span></small></div>\n"
            )
        yield f"</div>\n</aside>\n<script>\n{_asset('page.js')}</script>\n</body>\n</html>\n"


def _tags(group: VerbGroup, part: str) -> tuple[str, str]:
    lines = [group.predicate, *([chain(group)] if len(group.verbs) > 1 else []), summary(group)]
    lines += [
        f"{name}: {text}"
        for name, text in of_verbs(group, " → ").items()
        if text not in ("", *lines)
    ]
    kind = "vg" if len(group.tokens) > 1 else "vg simple"
    note = quoted("\n".join(lines))
    focus = "" if part in ("M", "F") else ' tabindex="0"'
    return f'<span class="{kind}"{focus} data-analysis={note} aria-description={note}>', "</span>"


def notebook_view(page: str, characters: int) -> str:
    """The page in a frame of its own, so that its styles and the notebook's stay apart."""
    height = min(640, 300 + characters // 3)
    style = f"width:100%;height:{height}px;border:0;resize:vertical"
    settings = f'title="Verb groups" sandbox="allow-scripts" style="{style}"'
    return f"<iframe {settings} srcdoc={quoted(page)}></iframe>"
