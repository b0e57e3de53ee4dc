import pytest

import vaux
from vaux.tagging.vocabulary import Vocabulary


@pytest.fixture(scope="module")
def lexicon(english):
    return english._pipeline.language.lexicon


def cut(lexicon, text):
    """Tokens between bars, and a pilcrow between sentences."""
    rows = zip(*(array.tolist() for array in Vocabulary(lexicon).scan(text)), strict=True)
    return "|".join(text[a:b] if number > 0 else "¶" for number, a, b in rows).strip("|¶")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("didn't", "did|n't"),
        ("Didn’t", "Did|n’t"),
        ("So did I. Do go", "So|did|I|.|¶|Do|go"),
        ("dont im youre", "do|nt|i|m|you|re"),
        ("shouldn't've", "should|n't|'ve"),
        ("cannot won't gonna", "can|not|wo|n't|gon|na"),
        ("'Tis the dogs' o'clock", "'T|is|the|dogs|'|o'clock"),
        ("well were ill", "well|were|ill"),
        ("a worn-out coat--his—hers - ours", "a|worn-out|coat|--|his|—|hers|-|ours"),
        ("Dr. Lee met J. Smith at 5.30 p.m. sharp", "Dr.|Lee|met|J.|Smith|at|5.30|p.m.|sharp"),
        ("in the U.S. They left", "in|the|U.S.|¶|They|left"),
        (
            "see https://a.org/it-was?x=1, or jo@b.com.",
            "see|https://a.org/it-was?x=1|,|or|jo@b.com|.",
        ),
        ("_never_ **fully** snake_case", "never|fully|snake_case"),
        ("has\nbeen\u00a0seen", "has|been|seen"),
        ("Title\n\nText\r\n\r\nMore\r\nstill", "Title|¶|Text|¶|More|still"),
        ("“Why?” she asked. “Go!” He went", "“|Why|?|”|she|asked|.|¶|“|Go|!|”|¶|He|went"),
        ("it rained.Then... it didn't", "it|rained|.|¶|Then|...|it|did|n't"),
        ("cafe\u0301 1,000 🎉", "cafe\u0301|1,000|🎉"),
        ("he's tryin’ to; 'the basin'", "he|'s|tryin’|to|;|'|the|basin|'"),
        (
            "see lib/core/run.rs, /var/run/it or ~/go/bin.",
            "see|lib/core/run.rs|,|/var/run/it|or|~/go/bin|.",
        ),
        ("at a.org/was-sold. C:\\Users\\run", "at|a.org/was-sold|.|¶|C:\\Users\\run"),
        ("cut/copy/paste and/or setup.py", "cut|/|copy|/|paste|and|/|or|setup.py"),
        ('[not yet](a/b_(c).md) done ![Fig](x.png "It ran")', "not|yet|done|Fig"),
        ("[sic] (so) [Go. Now](x)", "[|sic|]|(|so|)|[|Go|.|¶|Now|]|(|x|)"),
        ("Run `make clean all`, don`t `wait'", "Run|`make clean all`|,|do|n`t|`|wait|'"),
        ("was re-\r\n  paired, it-\n\nended - \nso", "was|re-\r\n  paired|,|it|-|¶|ended|-|so"),
    ],
)
def test_cutting(lexicon, text, expected):
    assert cut(lexicon, text) == expected


@pytest.mark.parametrize("word", ["SAUTÉED", "saute\u0301ed", "sau\u00adtéed"])
def test_spellings_of_one_word_are_looked_up_alike(lexicon, word):
    assert [piece.form for piece in lexicon.tokenizer.cut(word)] == ["sautéed"]


def test_terminal_colours_do_not_hide_words():
    [group] = vaux.lemmatize("It \x1b[1;32mhas\x1b[0m left.")
    assert [token.text for token in group.tokens] == ["has", "left"]


@pytest.mark.parametrize(
    ("written", "form"),
    [
        ("de-\nlivered", "delivered"),
        ("DELIV-\nERED", "delivered"),
        ("de\u00ad\nlivered", "delivered"),
        ("hand-\nwashed", "hand-washed"),
        ("Lloyd-\nWebber", "lloyd-webber"),
        ("defene-\nstrulated", "defenestrulated"),
    ],
)
def test_a_word_broken_at_a_line_end_keeps_only_its_own_hyphen(lexicon, written, form):
    vocabulary = Vocabulary(lexicon)
    numbers, starts, ends = vocabulary.scan(written)
    assert [vocabulary.words[number].form for number in numbers[1:-1]] == [form]
    assert (starts[1], ends[1]) == (0, len(written))


@pytest.mark.parametrize(
    ("word", "lemmas"),
    [
        ("bakin'", {"bake"}),
        ("sittin", {"sit"}),
        ("loveth", {"love"}),
        ("teacheth", {"teach"}),
        ("runneth", {"run"}),
        ("carrieth", {"carry"}),
        ("speakest", {"speak"}),
        ("gavest", {"give"}),
    ],
)
def test_old_and_spoken_endings_lead_to_listed_verbs(lexicon, word, lemmas):
    readings = lexicon.dictionary.guesser.guessed(word)
    assert {lemma for lemma, tag in readings if tag.category == "V"} == lemmas
