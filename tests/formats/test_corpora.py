"""Tagged corpora, which are told by their content."""

import pytest

WORDS = [
    ("They", "PRP", "they"),
    ("have", "VBP", "have"),
    ("n't", "RB", "not"),
    ("left", "VBN", "leave"),
    (".", ".", "."),
    None,
    ("Time", "VB", "time"),  # only the tags say that this is a command
    ("flies", "NNS", "fly"),
    (".", ".", "."),
]
EXPECTED = ["leave present perfect negated", "time imperative"]
TREETAGGER = {"PRP": "PP", "VBP": "VHP", "VBN": "VVN", "VB": "VV", ".": "SENT"}


def laid_out(pattern, gap="\n", tags=None):
    parts, number = [], 0
    for word in WORDS:
        number = number + 1 if word else 0
        form, tag, lemma = word or ("", "", "")
        tag = (tags or {}).get(tag, tag)
        parts.append(pattern.format(n=number, form=form, tag=tag, lemma=lemma) if word else gap)
    return "".join(parts)


CORPORA = {
    "a.vrt": '<text id="a">\n<s>\n'
    + laid_out("{form}\t{tag}\t{lemma}\n", "</s>\n<s>\n")
    + "</s>\n</text>\n",
    "a.vert": "<doc>\n<s>\n" + laid_out("{form}\t{lemma}-v\t{tag}\n", "</s>\n<s>\n") + "</s></doc>",
    "a.tt": laid_out("{form}\t{tag}\t{lemma}\n", "", TREETAGGER),
    "a.conll": laid_out("{n}\t{form}\t{lemma}\t{tag}\t{tag}\t_\t0\tdep\t_\t_\n"),
    "a.csv": "Word,POS\n" + laid_out("{form},{tag}\n", ",\n"),
    "b.csv": "A corpus;;\n\n" + laid_out('"{form}";"{lemma}";"{tag}"\n'),
    "a.tsv": laid_out('"{n}"\t"{form}"\t"{tag}"\n'),
    "2000.conll": laid_out("{form} {tag} B-NP\n"),
    "2003.conll": "-DOCSTART- -X- -X- O\n\n" + laid_out("{form} {tag} I-NP O\n"),
    "a.pos": laid_out("{form}_{tag} "),
    "a.tagged": laid_out("{form}/{tag} "),
    "lemmas.pos": laid_out("{form}/{tag}/{lemma} "),
}


@pytest.mark.parametrize("name", CORPORA)
def test_a_corpus_is_known_by_its_name_or_its_content(chains, write, name):
    content = CORPORA[name].replace("</s></doc>", "</s>\n</doc>")
    assert chains(write(name, content)) == EXPECTED
    assert chains(write("corpus.txt", content.replace("\n", "\r\n").encode("utf-16"))) == EXPECTED
    assert chains(input=content) == EXPECTED


def test_a_vertical_file_gives_lines_and_attributes(groups, write):
    path = write("a.vrt", CORPORA["a.vrt"])
    found = groups(path, "--keep", "text.id", keys=("line", "sentence", "text.id"))
    assert found == [(4, 1, "a"), (10, 2, "a")]


def test_an_unknown_tagset_is_named_and_its_words_are_read(chains, write):
    claws = {"PRP": "PNP", "VBP": "VHB", "RB": "XX0", "VBN": "VVN", "NNS": "NN2", "VB": "VVB"}
    path = write("a.txt", laid_out("{form}_{tag} ", tags=claws))
    assert chains(path, warning="does not know this tagset (PNP")[0] == EXPECTED[0]


@pytest.mark.parametrize(
    "text",
    [
        "He has left and/or she has.",
        "has left\nwas sold\nwill go\n",
        "IT HAS\nLEFT US\nAND WE\n",
        "1\tIt has left.\n2\tIt has sunk.\n",
        "see my_file and your_file, which has left",
        "Anna\thas left\nOmar\twas paid\nLi\twill go\n",
    ],
)
def test_prose_is_not_taken_for_a_corpus(groups, english, write, text):
    assert groups(write("a.txt", text)) == [group.text for group in english.lemmatize(text)]


def test_conllu_gives_its_ids_and_comments(groups, write):
    row = "1\tGo\tgo\tVERB\t_\tMood=Imp|VerbForm=Fin\t0\troot\t_\t_\n\n"
    content = f"# newdoc id = d\n# sent_id = d-7\n{row}# sent_id = d-8\n{row}"
    keys = "sentence", "sent_id", "line", "newdoc id"
    for name in ("a.conllu", "a.conll", "a.txt"):
        found = groups(write(name, content), "--keep", "newdoc id", keys=keys)
        assert found == [(1, "d-7", 1, "d"), (2, "d-8", 5, "d")]


def test_french_treetagger(chains, write):
    rows = "Elle PRO:PER elle|a VER:pres avoir|été VER:pper être|vue VER:pper voir|. SENT ."
    content = rows.replace(" ", "\t").replace("|", "\n")
    assert chains(write("a.txt", content), "-l", "fr") == ["voir passé composé passive"]
