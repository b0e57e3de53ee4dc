"""One measurement, in a process of its own: measures.py NAME LANG MODEL FILE. Prints seconds."""

from __future__ import annotations

import re
import sys
import threading
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

FIRST_TEXT = "It has not been seen."
SPACY_WORDS = 250_000  # of a longer text it reads paragraphs from all over, and its time is scaled


def read_groups(groups: Iterable[Any]) -> None:
    for group in groups:
        _ = group.lemma, group.start, group.end, group.tense


def spacy_work(model: str, text: str) -> tuple[Callable[[], object], float]:
    import spacy

    nlp = spacy.load(model, exclude=["ner"])
    nlp(FIRST_TEXT)
    paragraphs = [" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text)]
    words = len(text.split())
    sample = paragraphs[:: 1 + words // SPACY_WORDS]
    share = sum(len(paragraph.split()) for paragraph in sample) / (words or 1)
    return lambda: [len(doc) for doc in nlp.pipe(sample, batch_size=64)], share


def vaux_work(name: str, lang: str, text: str) -> Callable[[], object]:
    import vaux

    def whole(passage: str = text) -> None:
        read_groups(vaux.lemmatize(passage, lang))

    def in_threads() -> None:
        threads = [threading.Thread(target=whole, args=[half]) for half in halves]
        for step in (threading.Thread.start, threading.Thread.join):
            list(map(step, threads))

    whole(FIRST_TEXT)
    if name == "vaux-sentences":
        sentences = re.split(r"(?<=[.!?])\s+", text)
        return lambda: list(map(whole, sentences))
    if name == "vaux-everything":
        return lambda: [group.to_dict() for group in vaux.lemmatize(text, lang)]
    if name == "vaux-arguments":
        return lambda: [(g.lemma, g.subject, g.object) for g in vaux.lemmatize(text, lang)]
    if name == "vaux-threads":
        halves = text[: len(text) // 2], text[len(text) // 2 :]
        return in_threads
    return whole


def main(name: str, lang: str, model: str, path: str) -> None:
    text = "" if name.endswith("start") else Path(path).read_text(encoding="utf-8-sig")
    work, share = spacy_work(model, text) if "spacy" in name else (vaux_work(name, lang, text), 1.0)
    if text:
        start = time.perf_counter()
        work()
        print((time.perf_counter() - start) / share)


if __name__ == "__main__":
    main(*sys.argv[1:])
