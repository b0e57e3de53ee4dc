"""The cues of SubRip, WebVTT, YouTube's SBV and SubStation Alpha, without their styling."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from vaux.errors import VauxError
from vaux.formats.options import InputFile

_TIME = r"(?:\d{1,4}:)?\d{1,2}:\d{1,2}(?:[,.:]\d{1,3})?"
_TIMING = re.compile(rf"\s*\[?({_TIME})\s*-+>\s*({_TIME})(?:\](?P<said>.*))?")  # Whisper's brackets
_SBV_TIME = r"\d{1,4}:\d\d:\d\d\.\d{1,3}"
_SBV_TIMING = re.compile(rf"\s*({_SBV_TIME}) *, *({_SBV_TIME})\s*\Z")
_NO_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|\Z)")
_VOICE = re.compile(r"<v(?:\.[^\s<>]*)?\s([^<>]*)>")
_LINE_BREAK = re.compile(r"\\[Nn]|\[br\]|<br ?/?>")
_STYLE = re.compile(
    r"<rt>[^<]*</rt>|</?[a-zA-Z][^<>]*>|<[\d:.]+>|\{\\[^{}]*\}|\{/?[biu]\}|[♪♫\u202a-\u202e]"
)

_SUBSTATION = re.compile(r"\s*(?:[;!].*\n\s*){0,20}(?:\[(?:Script Info|Events)\]|Dialogue:)", re.I)
_USUAL_FORMAT = "layer,start,end,style,name,marginl,marginr,marginv,effect,text"
_OVERRIDE = re.compile(r"(\{[^{}]*\})")
_DRAWING_SCALE = re.compile(r"\\p(\d)")


class CueLine(NamedTuple):
    number: int
    text: str
    voice: str | None  # the speaker, where the format has a place for one


class Cue(NamedTuple):
    start: str  # as written
    end: str
    lines: list[CueLine]


def cues_of(file: InputFile) -> Iterator[Cue]:
    return _events(file) if _SUBSTATION.match(file.head) else _blocks(file)


def seconds(time: str) -> int:
    parts = re.split("[,.]", time)[0].split(":")[:3]
    return sum(int(part) * 60**place for place, part in enumerate(reversed(parts)))


def _blocks(file: InputFile) -> Iterator[Cue]:
    """Each timing with its lines of text. Blank lines may be missing, or one too many."""
    timing: re.Match[str] | None = None
    lines: list[tuple[int, str]] = []
    blank = 0  # the last blank line
    is_skipped = False  # this block is a note or a header
    for number, line in enumerate(file.lines(), 1):
        if found := _TIMING.match(line) or _SBV_TIMING.match(line):
            said = (found.groupdict().get("said") or "").strip()
            may_be_named = found.re is _TIMING and not said and lines and lines[-1][0] == number - 1
            if may_be_named and (blank == number - 2 or lines[-1][1].isdigit()):
                lines.pop()
            if timing:
                yield Cue(timing[1], timing[2], list(_plain(lines)))
            elif lines:
                file.warn("this text is in no cue; skipped", lines[0][0])
            timing, lines, is_skipped = found, [(number, said)] * bool(said), False
        elif line == "\n":
            blank, is_skipped = number, False
        elif is_skipped or (blank == number - 1 and _NO_CUE.match(line)):
            is_skipped = True
        elif "-->" in line and not (timing and timing.re is _SBV_TIMING):
            raise VauxError(f"{file.name}:{number}: expected times such as 00:01:02,500 --> …")
        elif line.strip():
            lines.append((number, line.strip()))
    if timing:
        yield Cue(timing[1], timing[2], list(_plain(lines)))
    elif lines:
        raise VauxError(f"{file.name}: found no cue with times such as 00:01:02,500 --> …")


def _plain(lines: list[tuple[int, str]], voice: str | None = None) -> Iterator[CueLine]:
    for number, line in lines:
        for part in _LINE_BREAK.split(line):
            voice = html.unescape(named[1]).strip() if (named := _VOICE.search(part)) else voice
            if text := html.unescape(_STYLE.sub("", part).replace("\\h", " ")).strip():
                yield CueLine(number, text, voice or None)


def _events(file: InputFile) -> Iterator[Cue]:
    """SubStation's dialogue, in the file's order, which keeps signs and translations apart."""
    names, last = _USUAL_FORMAT.split(","), None
    for number, line in enumerate(file.lines(), 1):
        kind, _, rest = line.strip().partition(":")
        if kind.lower() == "format" and rest.lower().endswith("text"):
            names = [name.strip() for name in rest.lower().split(",")]
        elif kind.lower() == "dialogue":
            values = [value.strip() for value in rest.split(",", len(names) - 1)]
            event = dict(zip(names, values, strict=False))
            start, end = event.get("start", ""), event.get("end", "")
            if "text" not in event or not _TIMING.fullmatch(f"{start}->{end}"):
                raise VauxError(
                    f"{file.name}:{number}: expected a Dialogue line with {len(names)} fields,"
                    " and times such as 0:01:02.50"
                )
            text = "".join(_spoken(event["text"]))
            if (start, text) != last:  # a shadow or an outline is the same text on another layer
                voice = event.get("name") or event.get("actor")
                yield Cue(start, end, list(_plain([(number, text)], voice)))
            last = start, text


def _spoken(text: str) -> Iterator[str]:
    """What is neither in braces nor the commands of a drawing."""
    is_drawing = False
    for index, part in enumerate(_OVERRIDE.split(text)):
        if index % 2 and (scales := _DRAWING_SCALE.findall(part)):
            is_drawing = scales[-1] != "0"
        elif not index % 2 and not is_drawing:
            yield part
