import pytest

import vaux
from vaux.lexicon.lists import list_entry
from vaux.lexicon.sections import read_sections
from vaux.sources import Additions, shipped_languages, with_shipped


@pytest.fixture(scope="module")
def dictionary(english):
    return english._pipeline.language.lexicon.dictionary


@pytest.mark.parametrize(
    ("form", "readings"),
    [
        ("stopped", "stop.V:I stop.V:K"),
        ("tries", "try.V:P3s try.N:p"),
        ("dying", "die.V:G"),
        ("seeing", "see.V:G"),
        ("panicked", "panic.V:I"),
        ("echoes", "echo.V:P3s"),
        ("travelled", "travel.V:K"),
        ("traveled", "travel.V:K"),
        ("analysed", "analyse.V:K"),
        ("wound", "wind.V:K wound.V:W wound.N:s"),
        ("lay", "lie.V:I lay.V:W"),
        ("forgotten", "forget.V:K"),
    ],
)
def test_listed_readings(dictionary, form, readings):
    assert set(readings.split()) <= set(map(str, dictionary.listed(form)))


@pytest.mark.parametrize(
    ("form", "reading"),
    [
        ("glorped", "glorp.V:K"),
        ("frobnicated", "frobnicate.V:I"),
        ("zibbing", "zib.V:G"),
        ("snarfified", "snarfify.V:K"),
        ("re-sang", "re-sing.V:I"),
        ("outswum", "outswim.V:K"),
        ("blorply", "blorply.ADV"),
    ],
)
def test_guesses(dictionary, form, reading):
    assert reading in map(str, dictionary.listed(form) or dictionary.guesser.guessed(form))


def test_english_has_six_thousand_verbs(dictionary):
    lemmas = {
        r.lemma for _, readings in dictionary.items() for r in readings if r.tag.category == "V"
    }
    assert len(lemmas) > 6000


@pytest.mark.parametrize("lang", shipped_languages())
def test_lists_are_sorted_and_free_of_duplicates(lang):
    for name, entries in (
        read_sections(with_shipped(Additions(lang)).lexicons).named("list").items()
    ):
        for file in {entry.place.file for entry in entries}:
            texts = [
                entry.text for entry in entries if entry.place.file == file and list_entry(entry)
            ]
            assert texts == sorted(set(texts)), f"{file}: {name}"


@pytest.mark.parametrize(
    ("lexicon", "place", "message"),
    [
        ("run\n", "1:1", "expected a heading"),
        ("[lists A]\n", "1:2", "did you mean list"),
        ("[list]\n", "1:1", r"expected \[list NAME\]"),
        ("format 2\n", "1:1", "reads format 1, not 2"),
        ("[forms]\nran  run.Q\n", "2:6", "unknown category Q"),
        ("[forms]\nran run.V:Z\n", "2:5", "unknown code Z"),
        ("[forms]\nran\n", "2:1", "expected a form and its readings"),
        ("[words strong]\nrun\n", "1:1", "unknown paradigm strong"),
        ("[paradigm p]\n{2} V:K\n[words p]\nrun\n", "4:1", "1 more stems, found 0"),
        ("[paradigm p]\ninclude p\n", "2:9", "includes itself"),
        ("[paradigm p]\nending er\n+e V:P\n[words p]\nfinir\n", "5:1", "ends in -er"),
        ("[spelling]\na(b -> c\n", "2:2", "bad regular expression"),
        ("[guesses]\n.+ed -> \\1.V:K\n", "2:9", "0 groups"),
        ("[list A]\ntry : to V,\n", "2:7", "what the entry governs"),
        ("[settings]\nmian = A\n", "2:1", "did you mean main"),
        ("[names predicate]\npassive -> {lema}\n", "2:12", "did you mean lemma"),
        ("[remove list Motion]\nfly\n", "2:1", "no entry 'fly'"),
    ],
)
def test_mistakes_are_placed(toy, lexicon, place, message):
    with pytest.raises(vaux.VauxError, match=rf"more\.lexicon:{place}: .*{message}"):
        toy("graph Main = <V>/verb", lexicon)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_files_as_editors_save_them(toy, encoding):
    lexicon = "[forms]\r\nsautéed sauté.V:K  # borrowed\r\n".encode(encoding)
    lemmatizer = toy("graph Main =\r\n\t<V>/verb\r\n".encode(encoding), lexicon)
    assert [group.lemma for group in lemmatizer.lemmatize("sautéed")] == ["sauté"]
