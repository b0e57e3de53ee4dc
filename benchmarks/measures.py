"""One measurement, in a process of its own: measures.py NAME LANG MODEL FILE. Prints seconds."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

FIRST_TEXT = "It has not been seen."


def read_groups(groups: Iterable[Any]) -> None:
    for group in groups:
        _ = group.lemma, group.start, group.end, group.tense


def prepare(name: str, lang: str, model: str, text: str) -> Callable[[], object]:
    """Load the system, and give the work to be timed."""
    if name.startswith("spacy"):
        import spacy

        nlp = spacy.load(model, exclude=["ner"])
        nlp(FIRST_TEXT)
        paragraphs = [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text)]
        return lambda: [len(doc) for doc in nlp.pipe(paragraphs, batch_size=64)]
    import vaux

    vaux.lemmatize(FIRST_TEXT, lang)
    if name == "vaux-sentences":
        sentences = re.split(r"(?<=[.!?])\s+", text)
        return lambda: [read_groups(vaux.lemmatize(sentence, lang)) for sentence in sentences]
    if name == "vaux-everything":
        return lambda: [group.to_dict() for group in vaux.lemmatize(text, lang)]
    if name == "vaux-again":
        vaux.lemmatize(text, lang)
    return lambda: read_groups(vaux.lemmatize(text, lang))


def main(name: str, lang: str, model: str, path: str) -> None:
    work = prepare(name, lang, model, Path(path).read_text(encoding="utf-8-sig"))
    if not name.endswith("start"):
        start = time.perf_counter()
        work()
        print(time.perf_counter() - start)


if __name__ == "__main__":
    main(*sys.argv[1:])
