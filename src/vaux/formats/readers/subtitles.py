"""Captions. A sentence may go on from cue to cue. The fields are `time` and `speaker`."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vaux.formats.options import InputFile
from vaux.formats.readers.cues import Cue, cues_of, seconds
from vaux.formats.readers.flow import PARAGRAPH, Flow
from vaux.formats.readers.speakers import Speakers
from vaux.passages.passage import Passage

_TURN = re.compile(r"(?:[-–—]|>>+)\s*")
_SOUND = re.compile(r"\[[^\[\]]{1,80}(?<![.!?])\] ?")  # a sentence in brackets is speech
_GOES_ON = re.compile(r"(?:\.\.\.|…| [-–])\Z")
_PAUSE = 5  # seconds of silence, after which a new sentence starts
_HEAD = 200  # cues, which show a file's habits
_MOST_ROLLED = 4  # lines


class _Line(NamedTuple):
    number: int
    text: str
    time: str
    speaker: str | None
    starts_cue: bool
    starts_turn: bool  # another speaks, or there was a pause
    waits_for_stop: bool  # a capital letter does not start a sentence


def read(file: InputFile) -> Iterator[Passage]:
    file.why_no_text = "no cue has any speech"
    flow = Flow(file)
    for line, following in itertools.pairwise(itertools.chain(_lines(file), [None])):
        assert line
        text = line.text
        if not following or _starts_sentence(following, text):
            text += PARAGRAPH
        else:  # dots at the edges of cues only show that the sentence goes on
            text = (_GOES_ON.sub("", text) if following.starts_cue else text) + " "
        text = text.removeprefix("...").removeprefix("…").lstrip(" ") if line.starts_cue else text
        fields = {"time": line.time} | ({"speaker": line.speaker} if line.speaker else {})
        flow.add(text, line.number, file.kept(fields))
        yield from flow.ready()
    yield from flow.rest()


def _starts_sentence(line: _Line, before: str) -> bool:
    first = re.match(r"[\"“„«]?(\w*)", line.text)[1]  # type: ignore[index]
    is_capitalized = len(first) > 1 and first.istitle() and not before.endswith(",")
    goes_on = line.waits_for_stop and before[-1].isalnum()
    return line.starts_turn or (line.starts_cue and is_capitalized and not goes_on)


def _lines(file: InputFile) -> Iterator[_Line]:
    """A name holds until another is given, or until a dash shows that another speaks."""
    cues = (cue for cue in cues_of(file) if cue.lines)
    head = list(itertools.islice(cues, _HEAD))
    every: Iterable[Cue] = itertools.chain(head, cues)
    if "<c>" in file.head or _rolls(head):
        every = _unrolled(every)
    speakers = Speakers(head, file.lexicon)
    # Programs for meetings start each cue with a name and a capital, but punctuate well.
    has_stops = any(cue.lines[-1].text.endswith((".", "?")) for cue in head)
    began = ended = 0
    speaker = last_voice = None
    starts_turn = False
    for cue in every:
        starts_cue, start = True, seconds(cue.start)
        starts_turn = starts_turn or not began - _PAUSE <= start <= ended + _PAUSE
        began, ended = start, seconds(cue.end)
        for index, (number, text, voice) in enumerate(cue.lines):
            mark = _TURN.match(text)
            text, name = text[mark.end() :] if mark else text, voice
            if not voice:
                following = cue.lines[index + 1].text if index + 1 < len(cue.lines) else ""
                name, text = speakers.split(text, following, not index)
            text = _SOUND.sub("", text).strip()
            # Some files repeat the dash on each cue of a sentence.
            goes_on = not index and text.lstrip(".… ")[:1].islower()
            is_another = mark is not None and (not goes_on or ">" in mark[0])
            if name:
                is_another = name != speaker or (is_another and bool(voice and index))
            elif last_voice and not goes_on:
                is_another = True
            if is_another:
                speaker, starts_turn = name, True
            last_voice = voice
            if text:
                waits = has_stops and bool(name)
                yield _Line(number, text, cue.start, speaker, starts_cue, starts_turn, waits)
                starts_cue = starts_turn = False


def _rolls(head: list[Cue]) -> bool:
    """Automatic and live captions roll: each cue repeats the last lines of the one before."""
    pairs = itertools.pairwise(head)
    rolled = sum(0 < _repeated(before, cue) < len(cue.lines) for before, cue in pairs)
    return 4 * rolled >= len(head)


def _repeated(before: Cue, cue: Cue) -> int:
    """How many of its first lines a cue has from the one before."""
    old = [line.text for line in before.lines[-_MOST_ROLLED:]]
    new = [line.text for line in cue.lines[:_MOST_ROLLED]]
    return max((n for n in range(1, len(new) + 1) if old[-n:] == new[:n]), default=0)


def _unrolled(cues: Iterable[Cue]) -> Iterator[Cue]:
    for before, cue in itertools.pairwise(itertools.chain([Cue("", "", [])], cues)):
        yield cue._replace(lines=cue.lines[_repeated(before, cue) :])
