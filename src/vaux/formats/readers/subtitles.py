"""SubRip and WebVTT. A sentence may go on from cue to cue. The fields are `time` and `speaker`."""

from __future__ import annotations

import html
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from vaux.errors import VauxError
from vaux.formats.options import InputFile
from vaux.formats.readers.flow import PARAGRAPH, Flow
from vaux.passages.passage import Passage

_TIME = r"(?:(\d{1,4}):)?(\d{1,2}):(\d{1,2})(?:[,.:]\d{1,3})?"
_TIMING = re.compile(rf"\s*({_TIME})\s*-+>\s*{_TIME}")
_NO_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|\Z)")
_VOICE = re.compile(r"<v(?:\.[^\s>]*)?\s+([^<>]*)>")
_STYLE = re.compile(r"<rt>[^<]*</rt>|</?[a-zA-Z][^<>]*>|<[\d:.]+>|\{\\[^{}]*\}|\{/?[biu]\}")
_TURN = re.compile(r"(?:[-–—]|>>)\s*")
_PAUSE = 5  # seconds of silence, after which a new sentence starts


class _Line(NamedTuple):
    number: int
    text: str
    time: str
    speaker: str | None
    starts_cue: bool
    starts_turn: bool  # another speaks, or there was a pause


def read(file: InputFile) -> Iterator[Passage]:
    flow = Flow(file)
    for line, following in itertools.pairwise(itertools.chain(_lines(file), [None])):
        assert line
        text = line.text
        if not following or _starts_sentence(following, text):
            text += PARAGRAPH
        else:  # dots at the edges of cues only show that the sentence goes on
            text = (
                text.removesuffix("...").removesuffix("…") if following.starts_cue else text
            ) + " "
        text = text.removeprefix("...").removeprefix("…").lstrip(" ") if line.starts_cue else text
        fields = {"time": line.time} | ({"speaker": line.speaker} if line.speaker else {})
        flow.add(text, line.number, file.kept(fields))
        yield from flow.ready()
    yield from flow.rest()


def _starts_sentence(line: _Line, before: str) -> bool:
    first = re.match(r"[\"“„«]?(\w*)", line.text)[1]  # type: ignore[index]
    is_capitalized = len(first) > 1 and first.istitle() and not before.endswith(",")
    return line.starts_turn or (line.starts_cue and is_capitalized)


def _lines(file: InputFile) -> Iterator[_Line]:
    """Automatic captions roll: each cue repeats the last line of the one before."""
    rolls = "<c>" in file.head
    ended, speaker, last = 0, None, ""
    for timing, lines in _cues(file):
        began, finished = _seconds(timing, 2), _seconds(timing, 5)
        starts_cue, starts_turn, ended = True, began - ended > _PAUSE, finished
        voice = None
        for number, written in lines:
            voice = named[1].strip() if (named := _VOICE.search(written)) else voice
            text = html.unescape(_STYLE.sub("", written)).strip()
            dash = _TURN.match(text)
            text = text[dash.end() :] if dash else text
            if text and not (rolls and text == last):
                starts_turn = starts_turn or bool(dash) or voice != speaker
                yield _Line(number, text, timing[1], voice, starts_cue, starts_turn)
                starts_cue, starts_turn, speaker, last = False, False, voice, text


def _seconds(timing: re.Match[str], first: int) -> int:
    hours, minutes, seconds = (int(timing[first + n] or 0) for n in range(3))
    return 3600 * hours + 60 * minutes + seconds


def _cues(file: InputFile) -> Iterator[tuple[re.Match[str], list[tuple[int, str]]]]:
    """Each timing with its lines of text. Blank lines may be missing, or one too many."""
    timing: re.Match[str] | None = None
    lines: list[tuple[int, str]] = []
    blank, is_skipped = (
        0,
        False,
    )  # the last blank line, and whether this block is a note or a header
    for number, line in enumerate(file.lines(), 1):
        if found := _TIMING.match(line):
            if (
                lines
                and lines[-1][0] == number - 1
                and (blank == number - 2 or lines[-1][1].isdigit())
            ):
                lines.pop()  # the cue's name
            if timing:
                yield timing, lines
            elif lines:
                file.warn("this text is in no cue; skipped", lines[0][0])
            timing, lines, is_skipped = found, [], False
        elif line == "\n":
            blank, is_skipped = number, False
        elif is_skipped or (blank == number - 1 and _NO_CUE.match(line)):
            is_skipped = True
        elif "-->" in line:
            raise VauxError(f"{file.name}:{number}: expected times such as 00:01:02,500 --> …")
        elif line.strip():
            lines.append((number, line.strip()))
    if timing:
        yield timing, lines
    elif lines:
        raise VauxError(f"{file.name}: found no cue with times such as 00:01:02,500 --> …")
