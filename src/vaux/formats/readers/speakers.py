"""Telling a speaker's name at the start of a caption from the first words of what is said."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from vaux.formats.readers.cues import Cue
from vaux.lexicon.lexicon import Lexicon
from vaux.text.tokenizer import normalize

_LABEL = re.compile(
    r"""(?: \[(?P<square>[^\[\]]{1,60})\](?:\s?:)? | \((?P<round>[^()]{1,60})\)(?:\s?:)?
    | (?P<bare>[^\W\d_][^:!?"“„«\[\]]{0,60}|\+?\d[\d ()*-]{6,20}):(?!\d|//) )\s*""",
    re.VERBOSE,
)
_REMARK = re.compile(r"\s\(.*\)\Z")  # Ann (she/her), ANN (V.O.)
_FEW = 0.1  # of the cues
_LONGEST_NAME = 5  # words
_LONGEST_PARTICLE = 3  # letters: de, van


class Speakers:
    """Learns from a file's first cues how it names its speakers."""

    def __init__(self, head: Sequence[Cue], lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        labels = (_LABEL.match(cue.lines[0].text.lstrip("-–—> ")) for cue in head)
        names = [_name(label) if label else "" for label in labels]
        # A meeting's transcript names the speaker of every cue, in whatever way people signed in.
        self._is_transcript = len(head) > 1 and names.count("") <= _FEW * len(head)
        repeated = {name for name, following in itertools.pairwise(names) if name == following}
        self._known = {
            name
            for name in repeated - {""}
            if (self._is_transcript or _is_capitalized(name)) and not self._ends_in_verb_form(name)
        }
        # Teams may give the name a line of its own.
        firsts = [cue.lines[0].text for cue in head if len(cue.lines) > 1]
        others = [text for text in firsts if not _is_capitalized(text) or text.endswith(".")]
        self._has_name_lines = len(set(firsts)) < len(firsts) == len(head) and len(
            others
        ) <= _FEW * len(head)

    def split(self, text: str, following: str, starts_cue: bool) -> tuple[str | None, str]:
        """The speaker whom a line names, and the rest of it. `following` is the cue's next line."""
        label = _LABEL.match(text)
        if not label:
            is_name = self._has_name_lines and starts_cue and following
            return (text, "") if is_name else (None, text)
        name, rest = _name(label), text[label.end() :]
        said = rest or following
        if said and (name in self._known or self._is_name(name, bool(label["bare"]), said)):
            self._known.add(name)
            return name, rest
        return None, text

    def _is_name(self, label: str, has_colon: bool, said: str) -> bool:
        name = _REMARK.sub("", label)
        if not 0 < len(name.split()) <= _LONGEST_NAME:
            return False
        verbs, others = self._lemmas(name)
        if not _is_capitalized(name):
            return self._is_transcript and has_colon and not verbs
        if has_colon and name.isupper() and not said.isupper():
            return True
        if (name.isupper() or not has_colon) and self._ends_in_verb_form(name):
            return False  # HE SAID: and [Door Slams], but not Tom Waits:
        if " " in name or not (verbs or (others and not has_colon)):
            return True
        # A common word is a name in Mark: It has left, but not in Look: it has left.
        return bool(others) and (self._is_transcript or not said[0].islower())

    def _ends_in_verb_form(self, name: str) -> bool:
        verbs, _ = self._lemmas(name)
        return bool(verbs) and normalize(name.split()[-1]) not in verbs

    def _lemmas(self, name: str) -> tuple[set[str], set[str]]:
        """Of a name's last word: as a verb, and as anything else."""
        verbs, others = set[str](), set[str]()
        for lemma, tag in self._lexicon.dictionary.listed(normalize(name.split()[-1])):
            (verbs if tag.category in self._lexicon.verb_categories else others).add(lemma)
        return verbs, others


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
