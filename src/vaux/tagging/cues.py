"""What the tagger is told about a word, and about each of the tags that it scores."""

from __future__ import annotations

from collections.abc import Mapping

from vaux.lexicon.tags import Tag
from vaux.tagging.words import Word


def word_cues(word: Word, classes: Mapping[str, str]) -> list[str]:
    """The cues that differ from word to word. Those that name the word itself start with `=`."""
    form = word.form
    cues = [f"={form}", f"-{form[-2:]}", f"-{form[-3:]}", f"case{word.case}"]
    if not word.listed:
        cues += ["unlisted", f"-{form[-1:]}", f"-{form[-4:]}"]
    if not form.isalpha():
        cues.append("hyphen" if "-" in form[1:] else "digit" if form[:1].isdigit() else "sign")
    for lemma in word.lemmas:
        cues.append(f"=<{lemma}>")
        if lemma in classes:
            cues += classes[lemma].split(",")
    return cues


def ambiguity_cues(tags: tuple[Tag, ...]) -> list[str]:
    """The cues that all words with these tags share."""
    names = sorted({str(tag) for tag in tags})
    parts = sorted({f"?{part}" for tag in tags for part in tag_parts(tag)[:2]})
    return ["?" + " ".join(names), *parts]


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
