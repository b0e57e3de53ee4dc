"""One test for each kind of ambiguity in section 4 of Gross's paper."""

import pytest

import vaux


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # 4.1 (1): a governing verb that is also a noun.
        ("We plan to sail.", "plan>sail"),
        ("She sketched a plan to drain the marsh.", "sketch drain"),
        ("They cite the Harbour Act to justify it.", "cite justify"),
        ("He had an urgent need to sit.", "have>sit"),
        ("She wrote in an attempt to calm him.", "write calm"),
        # 4.1 (2): a noun phrase after an auxiliary.
        ("They help poor rural schools.", "help"),
        ("These are daunting cliffs.", "be"),
        ("That is encouraging news.", "be"),
        ("We are helping even small farms.", "help"),
        # 4.1 (3): a particle is no adverb.
        ("The film is about losing a friend.", "be lose"),
        # 4.2 (1): homographs.
        ("Why do people shout?", "shout"),
        ("Only in dry years do people want to move.", "want>move"),
        ("They do go to school.", "go"),
        ("These are dead ends.", "be"),
        ("The scheme is cost effective.", "be"),
        ("She doesn't clean up her desk.", "clean"),
        # 4.2 (2): the longest adverb.
        ("The twins at first glance seemed alike.", "seem"),
        # 4.2 (3): a destination with no article.
        ("We go to bed early.", "go"),
        ("The general came to power.", "come"),
        ("We came to like it.", "come>like"),
        # 4.2 (4): be to.
        ("Our daughter is to sing at noon.", "be>sing"),
        ("Our aim is to sing at noon.", "be sing"),
    ],
)
def test_ambiguity(text, expected):
    chains = (">".join(verb.lemma for verb in group.verbs) for group in vaux.lemmatize(text))
    assert " ".join(chains) == expected
