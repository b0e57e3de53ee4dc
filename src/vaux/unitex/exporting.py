"""Our graphs as `.grf` files, one for each graph, list and instance of a template."""

from __future__ import annotations

import re
from collections import Counter

from vaux.engine.program import CALL, RANKS, is_initial
from vaux.grammar.compiler import Compilation
from vaux.grammar.conditions import Condition
from vaux.grammar.expansion import Callee, Leaf
from vaux.grammar.outputs import Output
from vaux.unitex.grf import TOKEN

_HEADER = """\
#Unigraph
SIZE {width} {height}
FONT Times New Roman:  12
OFONT Arial Unicode MS:B 12
BCOLOR 16777215
FCOLOR 0
ACOLOR 13487565
SCOLOR 16711680
CCOLOR 255
DBOXES y
DFRAME y
DDATE n
DFILE y
DDIR n
DRIG n
DRST n
FITS 100
PORIENT L
#
"""
_PROPERTIES = {
    "WORD": "<WORD>",
    "CAPITALIZED": "<FIRST>",
    "UPPER": "<UPPER>",
    "DIGITS": "<NB>",
    "UNKNOWN": "<!DIC>",
}
_COLUMN, _LINE = 260, 18


def in_unitex_encoding(text: str) -> bytes:
    return ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le", "replace")


class Export:
    def __init__(self, compilation: Compilation, name: str) -> None:
        self._units = compilation.units
        self._names: dict[int, str] = {}
        self._waiting: list[int] = []
        self._lost: dict[str, Counter[str]] = {}
        self.files: dict[str, str] = {}
        self._name(compilation.unit(name))
        for unit in self._waiting:
            self._current = unit
            self.files[f"{self._names[unit]}.grf"] = self._graph()

    @property
    def losses(self) -> list[str]:
        return [
            f"{loss} ({graphs.total()} in {', '.join(list(graphs)[:5])}{', …' * (len(graphs) > 5)})"
            for loss, graphs in self._lost.items()
        ]

    def _lose(self, loss: str) -> None:
        self._lost.setdefault(loss, Counter())[self._names[self._current]] += 1

    def _name(self, number: int) -> str:
        if number not in self._names:
            name, arguments, _, _ = self._units[number].callee
            name = re.sub(r"\W", "", "_".join((name or "Words", *arguments)))
            taken = {
                known.lower() for known in self._names.values()
            }  # some file systems ignore case
            self._names[number] = name if name.lower() not in taken else f"{name}_{number}"
            self._waiting.append(number)
        return self._names[number]

    def _graph(self) -> str:
        """Box 0 is the start and box 1 the end. An arc is a row of boxes, and a state is none."""
        unit = self._units[self._current]
        contents, columns = ["<E>", ""], [0, 0]
        targets: list[list[int]] = [[], []]
        entering: dict[int, list[int]] = {0: [0]}
        leaving: dict[int, list[int]] = {state: [1] for state in unit.automaton.finals}
        depths = {0: 1}
        for source, label, target in unit.arcs():
            row = self._boxes(unit.leaves[label], unit.callees[label])
            depths[target] = max(depths.get(target, 0), depths.get(source, 1) + len(row))
            leaving.setdefault(source, []).append(len(contents))
            for step, content in enumerate(row):
                contents.append(content)
                columns.append(depths.get(source, 1) + step)
                targets.append([len(contents)] if step < len(row) - 1 else [])
            entering.setdefault(target, []).append(len(contents) - 1)
        for state, boxes in entering.items():
            for box in boxes:
                targets[box] = leaving.get(state, [])
        columns[1] = max(columns) + 1
        heights: Counter[int] = Counter()
        lines = [str(len(contents))]
        for content, column, after in zip(contents, columns, targets, strict=True):
            size = _LINE * (content.count("+") + 3)
            position = f"{50 + _COLUMN * column} {50 + heights[column] + size // 2}"
            heights[column] += size
            escaped = re.sub(r'\\?"', lambda match: "\\" * (2 * len(match[0]) - 1) + '"', content)
            lines.append(f'"{escaped}" {position} {len(after)} {"".join(f"{n} " for n in after)}')
        header = _HEADER.format(
            width=_COLUMN * (columns[1] + 1), height=max(heights.values()) + 100
        )
        return header + "\n".join(lines) + "\n"

    def _boxes(self, leaf: Leaf, callee: int | None) -> list[str]:
        kind, value, roles, negated = leaf.label
        if isinstance(value, Output):
            if value.cost:
                self._lose("costs are left out")
            texts = (
                str(v) if name == "text" else f"[{name}={v}]".replace("=True", "")
                for name, v in value.items
            )
            return ["<E>/" + re.sub(r"[\\$]", r"\\\g<0>", "".join(texts))]
        output = f"/[{roles}]" if roles and not self._units[self._current].callee.body else ""
        if "gap" in roles and output:
            self._lose("gaps become part of the match, marked [gap]")
        if isinstance(value, Condition):
            return self._tests(value, output)
        assert isinstance(value, Callee) and callee is not None
        if kind == CALL:
            return [f":{self._name(callee)}{output}"]
        if value.backward:
            self._lose("left contexts are left out")
            return ["<E>"]
        return ["$![" if negated else "$[", f":{self._name(callee)}", "$]"]

    def _tests(self, test: Condition, output: str) -> list[str]:
        if test.provisos:
            *earlier, (others, negated) = test.provisos
            # A row of boxes has no alternatives, so "one of these" is written "not none of these".
            none = [box for other in others for box in ("$![", *self._tests(other, ""), "$]")]
            rest = self._tests(test._replace(provisos=tuple(earlier)), output)
            return [*none, *rest] if negated else ["$![", *none, "<TOKEN>", "$]", *rest]
        if test.rank < RANKS["any"]:
            self._lose("Unitex does not rank readings, so masks see all of them")
        if test.property in ("BOUNDARY", "GROUP"):
            self._lose(f"<{test.property}> becomes the sentence mark {{S}}")
            return ["{S}"]
        if test.negated:
            self._lose("a negated mask refuses a word if any of its readings fits")
            return [
                "$![",
                *self._tests(test._replace(negated=False, rank=RANKS["any"]), ""),
                "$]",
                f"<TOKEN>{output}",
            ]
        guards: list[str] = []
        if test.excluded:
            guards += "$![", "+".join(f"<{_escaped(lemma)}.>" for lemma in test.excluded), "$]"
        tag = test.tag
        codes = "".join([*(f"+{t}" for t in tag.required), *(f"~{t}" for t in tag.forbidden)])
        inflections = "".join(f":{group}" for group in tag.codes)
        masks = [
            f"<{_escaped(lemma)}.{(category + codes).lstrip('+')}{inflections}>"
            for lemma in ([""] if test.lemmas is None else test.lemmas)
            for category in tag.categories or [""]
        ]
        if any(not TOKEN.fullmatch(word) for word in test.lemmas or ()):
            self._lose(
                "hyphenated lemmas match only where Unitex applies a dictionary of compounds"
            )
        tests = (
            [_PROPERTIES[test.property]]
            if test.property
            else []
            if masks == ["<.>"]
            else ["+".join(masks)]
        )
        if test.forms:
            tests.append("+".join(map(_form, test.forms)))
        guards += (box for earlier in tests[:-1] for box in ("$[", earlier, "$]"))
        return [*guards, (tests or ["<TOKEN>"])[-1] + output]


def _form(form: str) -> str:
    if is_initial(form):
        return f"<TOKEN><<^[{form[0]}{form[0].upper()}]>>"
    return "#".join(map(_escaped, TOKEN.findall(form)))


def _escaped(word: str) -> str:
    return re.sub(r'[\\+:/<>#"{$.,]', r"\\\g<0>", word)
