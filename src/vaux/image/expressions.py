"""A regular expression, as parsed by `re` itself, in the instructions of `core/expressions.hpp`."""

from __future__ import annotations

import re
import sys
import warnings
from importlib import import_module
from typing import Any

from vaux.image.characters import DECIMAL, IN_WORD, SPACE
from vaux.image.packing import UnsupportedError

ONE_OF, SPLIT, JUMP, SAVE, EDGE, LOOK, AGAIN, DONE = range(8)
_EDGES = ("AT_BEGINNING", "AT_END", "AT_BEGINNING_STRING", "AT_END_STRING", "AT_BOUNDARY",
          "AT_NON_BOUNDARY")  # fmt: skip
_TRAITS = {"DIGIT": DECIMAL, "SPACE": SPACE, "WORD": IN_WORD}
_MOST_INSTRUCTIONS = 20_000
_MOST_LOOKS = 40  # within each other
_LACKING = {
    "SUBPATTERN": "a flag such as (?i)",
    "GROUPREF": "a reference to a group after the ninth",
    "GROUPREF_EXISTS": "a condition",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive repetition",
}

Code = list[tuple[int, list[int]]]


def instructions(pattern: re.Pattern[str]) -> tuple[str, Code]:
    """With the characters that every match has. A lexicon's expressions all have MULTILINE."""
    try:
        return _instructions(pattern)
    except UnsupportedError as error:
        error.expression = pattern.pattern
        raise


def _instructions(pattern: re.Pattern[str]) -> tuple[str, Code]:
    if pattern.flags != re.MULTILINE | re.UNICODE:
        raise UnsupportedError(_LACKING["SUBPATTERN"])
    try:
        parser = import_module("re._parser" if sys.version_info >= (3, 11) else "sre_parse")
    except ImportError:
        raise UnsupportedError("this Python's regular expressions") from None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        parsed = parser.parse(pattern.pattern, re.MULTILINE)
    code: Code = []
    _add(parsed, code, 0)
    return _needed(parsed), [*code, (DONE, [0])]


def _needed(items: Any) -> str:
    return "".join(
        chr(value) if str(operator) == "LITERAL" else _needed(value[3])
        for operator, value in items
        if str(operator) in ("LITERAL", "SUBPATTERN")
    )


def _add(items: Any, code: Code, looks: int) -> None:
    """`looks` is the number of look-arounds that these stand in."""
    for operator, value in items:
        name = str(operator)
        if name in ("LITERAL", "NOT_LITERAL", "ANY"):
            code.append(
                (ONE_OF, [int(name != "LITERAL"), 0, 0, *[10 if name == "ANY" else value] * 2])
            )
        elif name == "IN":
            _add_set(value, code)
        elif name == "GROUPREF" and value < 10:
            code.append((AGAIN, [value]))
        elif name == "AT":
            code.append((EDGE, [_EDGES.index(str(value))]))
        elif name == "BRANCH":
            _add_choice(value[1], code, looks)
        elif name in ("MAX_REPEAT", "MIN_REPEAT"):
            _add_repeat(value, name == "MAX_REPEAT", code, looks)
        elif name == "SUBPATTERN" and not any(value[1:3]):
            saves = (
                [(SAVE, [2 * value[0] + end]) for end in (0, 1)] if value[0] in range(10) else []
            )
            code += saves[:1]
            _add(value[3], code, looks)
            code += saves[1:]
        elif name in ("ASSERT", "ASSERT_NOT") and looks < _MOST_LOOKS:
            look = [0, int(name == "ASSERT_NOT"), value[1].getwidth()[0] * (value[0] < 0)]
            code.append((LOOK, look))
            _add(value[1], code, looks + 1)
            code.append((DONE, [0]))
            look[0] = len(code)
        else:
            raise UnsupportedError(_LACKING.get(name, "an unusual construct"))
        if len(code) > _MOST_INSTRUCTIONS:
            raise UnsupportedError("so many repetitions")


def _add_set(members: Any, code: Code) -> None:
    flags, ranges = [0, 0, 0], list[int]()
    for operator, value in members:
        name, category = str(operator), str(value).split("_")
        if name == "NEGATE":
            flags[0] = 1
        elif name == "CATEGORY":
            flags[1 + ("NOT" in category)] |= _TRAITS[category[-1]]
        else:
            ranges += value if name == "RANGE" else (value, value)
    code.append((ONE_OF, flags + ranges))


def _add_choice(options: Any, code: Code, looks: int) -> None:
    ends = []
    for option in options[:-1]:
        split, end = [len(code) + 1, 0], [0]
        code.append((SPLIT, split))
        _add(option, code, looks)
        code.append((JUMP, end))
        split[1] = len(code)
        ends.append(end)
    _add(options[-1], code, looks)
    for end in ends:
        end[0] = len(code)


def _add_repeat(repeat: Any, is_greedy: bool, code: Code, looks: int) -> None:
    least, most, item = repeat
    is_endless = str(most) == "MAXREPEAT"
    if most > 1 and not item.getwidth()[0]:  # `re` has its own way with a loop that reads nothing
        raise UnsupportedError("a repetition of what may be empty")
    splits = []
    for count in range(least + 1 if is_endless else most):
        if count >= least:
            splits.append(len(code))
            code.append((SPLIT, []))
        _add(item, code, looks)
    if is_endless:
        code.append((JUMP, splits[:]))
    for split in splits:
        code[split][1][:] = (split + 1, len(code)) if is_greedy else (len(code), split + 1)
