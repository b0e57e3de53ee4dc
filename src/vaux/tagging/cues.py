"""What the tagger is told about a word, and about each of the readings that it scores."""

from __future__ import annotations

import math
from collections.abc import Container, Mapping
from functools import lru_cache

from vaux.lexicon.tags import Tag
from vaux.tagging.words import Word


def word_cues(word: Word, classes: Mapping[str, str]) -> list[str]:
    """The cues that differ from word to word. Those that name the word itself start with `=`."""
    form = word.form
    cues = [f"={form}", f"-{form[-2:]}", f"-{form[-3:]}", f"case{word.case}"]
    if not word.listed:
        cues += ["unlisted", f"-{form[-1:]}", f"-{form[-4:]}"]
    if word.is_restored:
        cues += ["restored", f"={form} restored"]
    if not form.isalpha():
        cues.append("hyphen" if "-" in form[1:] else "digit" if form[:1].isdigit() else "sign")
    for lemma in word.lemmas:
        cues.append(f"=<{lemma}>")
        if word.listed:  # how the ending changes shows a case, which the tags may lack
            cues.append(f"~{lemma[-1:]}{form[-1:] * (form != lemma)}")
        if lemma in classes:
            cues += classes[lemma].split(",")
    return cues


def ambiguity_cues(tags: tuple[Tag, ...]) -> list[str]:
    """The cues that all words with these tags share."""
    names, categories, forms = zip(*map(_tag_cues, tags), strict=True)
    return ["?" + " ".join(sorted(set(names))), *sorted({*categories, *forms})]


@lru_cache(maxsize=4096)
def _tag_cues(tag: Tag) -> tuple[str, str, str]:
    category, form, *_ = tag_parts(tag)
    return str(tag), f"?{category}", f"?{form}"


def tag_parts(tag: Tag) -> list[str]:
    """A tag's score is the sum of its parts' scores, so that rare and new tags have one too."""
    category = tag.category
    return [
        category,
        f"{category}:{tag.codes[:1]}",
        f"{tag}.",
        *(f"{category}:{code}" for code in tag.codes[1:]),
        *(f"{category}+{trait}" for trait in tag.traits),
    ]


def lemma_part(lemma: str) -> str:
    """A further part of a reading, where a form belongs to several verbs: lay, found, suis."""
    return f"<{lemma}>"


def rival_lemmas(word: Word, verbs: Container[str]) -> list[str]:
    """For each reading, its lemma if it is that of one of several verbs, or else nothing."""
    lemmas = [lemma if tag.category in verbs else "" for lemma, tag in word.readings]
    return lemmas if len({*lemmas, ""}) > 2 else [""] * len(lemmas)


def handicaps(word: Word, lemma_counts: Mapping[str, int]) -> list[float]:
    """Of two lemmas with one tag, the rarer starts as the less likely. The context may overrule."""
    counts = [lemma_counts.get(lemma, 0) + 0.5 for lemma, _ in word.readings]
    most: dict[Tag, float] = {}
    for tag, count in zip(word.tags, counts, strict=True):
        most[tag] = max(count, most.get(tag, 0))
    return [math.log(most[t] / n) for t, n in zip(word.tags, counts, strict=True)]
