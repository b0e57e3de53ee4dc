"""A spaCy document's tags, laid on the tokens that vaux cuts from its text.

spaCy splits *re-elected* in three, and makes tokens of white space and of markup. So only its tags
and its ends of sentences are taken. A word in several of its tokens has a tag if the first and
the last agree on it. Otherwise vaux ranks the word's readings.
"""

from __future__ import annotations

import bisect
from collections.abc import Container
from html import unescape

from spacy.tokens import Doc, Token

from vaux.lexicon.annotations import UPOS, Annotation
from vaux.passages.passage import Passage
from vaux.pipeline import Pipeline
from vaux.tagging.tagged import TaggedWord
from vaux.tagging.words import CAPITALIZED, UPPER, case_of


def tagged_words(doc: Doc, text: str, pipeline: Pipeline) -> list[TaggedWord]:
    known_tags = pipeline.language.lexicon.annotations.own_tags
    starting = {token.idx: token for token in doc}
    ending = {token.idx + len(token): token for token in doc}
    ours = pipeline.batch([Passage(text)], has_groups=False)[0].tokens
    starts, ends, boundaries = ours.starts, ours.ends, set(ours.boundaries)
    sentences = [token.idx for token in doc if token.is_sent_start]

    def ends_sentence(position: int) -> bool:
        if position + 1 in boundaries:
            return True
        earlier = bisect.bisect_left(sentences, ends[position])
        return earlier < bisect.bisect_right(sentences, starts[position + 1])

    words = []
    for position, (form, start, end) in enumerate(zip(ours.forms, starts, ends, strict=True)):
        if position not in boundaries:
            first = _annotation(starting.get(start), known_tags)
            last = _annotation(ending.get(end), known_tags)
            annotation = first if first == last else {}
            cased = _cased(form, unescape(text[start:end]))
            words.append(TaggedWord(cased, start, end, annotation, ends_sentence(position)))
    return words


def _annotation(token: Token | None, known_tags: Container[str]) -> Annotation:
    if token is None:
        return {}
    if token.tag_ in known_tags and token.tag_ not in UPOS:
        return {"xpos": token.tag_}
    return {"upos": token.pos_, **token.morph.to_dict()} if token.pos_ else {}


def _cased(form: str, written: str) -> str:
    return {CAPITALIZED: form.capitalize(), UPPER: form.upper()}.get(case_of(written), form)
