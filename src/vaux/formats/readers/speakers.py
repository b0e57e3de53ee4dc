"""Telling a speaker's name at the start of a caption from the first words of what is said."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from vaux.formats.readers.cues import Cue
from vaux.lexicon.lexicon import Lexicon
from vaux.text.tokenizer import normalize

_LABEL = re.compile(
    r"""(?: \[(?P<square>[^\[\]]{1,60})\](?:\s?:)? | \((?P<round>[^()]{1,60})\)(?:\s?:)?
    | (?P<bare>[^\W\d_][^:!?"“„«\[\]]{0,60}):(?!\d|//) )\s*""",
    re.VERBOSE,
)
_REMARK = re.compile(r"\s\(.*\)\Z")  # Ann (she/her), ANN (V.O.)
_LONGEST_NAME = 5  # words
_LONGEST_PARTICLE = 3  # letters: de, van


class Speakers:
    """Learns from a file's first cues how it names its speakers."""

    def __init__(self, head: Sequence[Cue], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        labels = (_LABEL.match(cue.lines[0].text.lstrip("-–—> ")) for cue in head)
        names = Counter(_name(label) for label in labels if label)
        # A meeting's transcript names the speaker of every cue, in whatever way people signed in.
        self._is_transcript = len(head) > 1 and names.total() >= 0.9 * len(head)
        self._known = {name for name, count in names.items() if count > 1 and self._is_transcript}
        headed = [cue.lines[0].text for cue in head if len(cue.lines) > 1]
        self._has_name_lines = len(set(headed)) < len(headed) == len(head) and (
            sum(map(_is_capitalized, headed)) >= 0.9 * len(head)
        )

    def split(self, text: str, following: str, starts_cue: bool) -> tuple[str | None, str]:
        """The speaker whom a line names, and the rest of it. `following` is the cue's next line."""
        label = _LABEL.match(text)
        if not label:
            is_name = self._has_name_lines and starts_cue and following
            return (text, "") if is_name else (None, text)
        name, rest = _name(label), text[label.end() :]
        if (rest or following) and (name in self._known or self._is_name(label, rest or following)):
            self._known.add(name)
            return name, rest
        return None, text

    def _is_name(self, label: re.Match[str], said: str) -> bool:
        name = _REMARK.sub("", _name(label))
        words, lexicon = name.split(), self._lexicon
        if not 0 < len(words) <= _LONGEST_NAME:
            return False
        last = normalize(words[-1])
        readings = lexicon.dictionary.listed(last)
        verbs = [lemma for lemma, tag in readings if tag.category in lexicon.verb_categories]
        if not _is_capitalized(name):
            return self._is_transcript and bool(label["bare"]) and not verbs
        if name.isupper() or not label["bare"]:  # HE SAID: and [Door Slams], but not [Mark]
            is_label = label["bare"] and not said.isupper()
            if verbs and last not in verbs and not is_label:
                return False
        if len(words) > 1 or (name.isupper() and label["bare"]) or self._is_transcript:
            return True
        # Listen: it has left. [Music] been paid.
        is_common = bool(verbs if label["bare"] else readings)
        return not is_common or (len(verbs) < len(readings) and not said[0].islower())


def _name(label: re.Match[str]) -> str:
    return (label["square"] or label["round"] or label["bare"]).strip()


def _is_capitalized(name: str) -> bool:
    words = _REMARK.sub("", name).split()
    is_capital = [not word[0].islower() for word in words]
    return (
        0 < len(words) <= _LONGEST_NAME
        and name[0].isupper()
        and is_capital[-1]
        and not name.endswith(("!", "?", ","))
        and all(len(word) <= _LONGEST_PARTICLE for word in words if word[0].islower())
    )
