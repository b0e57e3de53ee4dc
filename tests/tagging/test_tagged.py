import pytest

import vaux


def chains(lemmatizer, tagged):
    tokens = [tuple(token.split("/")) for token in tagged.split()]
    groups = lemmatizer.lemmatize_tagged(tokens)
    return [f"{g.text}: {'>'.join(v.lemma for v in g.verbs)} {g.conjugation}" for g in groups]


@pytest.mark.parametrize(
    ("tagged", "expected"),
    [
        ("has/VBZ left/VBN", ["has left: leave present perfect"]),
        ("has/AUX left/VERB", ["has left: leave present perfect"]),
        ("We/PRP ca/MD n't/RB stay/VB", ["ca n't stay: stay modal"]),
        ("We/PRP wo/MD n't/RB go/VB ./. Go/VB", ["wo n't go: go future", "Go: go imperative"]),
        ("He/PRP 's/VBZ been/VBN fed/VBN", ["'s been fed: feed present perfect"]),
        ("They/PRP want/VBP to/TO leave/VB", ["want to leave: want>leave simple present"]),
        # The same words, which only the tags tell apart.
        ("Time/NN flies/VBZ", ["flies: fly simple present"]),
        ("Time/VB flies/NNS", ["Time: time imperative"]),
        ("It/PRP was/VBD tired/VBN", ["was tired: tire simple past"]),
        ("It/PRP was/VBD tired/JJ", ["was tired: be simple past"]),
        ("They/PRON saw/VERB/saw/Tense=Pres|VerbForm=Fin", ["saw: saw simple present"]),
        ("They/PRON saw/VERB/see", ["saw: see simple past"]),
        # Features that treebanks write in more than one way.
        ("Do/AUX/do/Mood=Imp n't/PART wait/VERB/wait/Mood=Imp", ["Do n't wait: wait imperative"]),
        (
            "It/PRON will/AUX/will/Mood=Ind|Tense=Pres|VerbForm=Fin snow/VERB/snow/VerbForm=Inf",
            ["will snow: snow future"],
        ),
        (
            "It/PRON may/AUX have/AUX/have/Tense=Pres|VerbForm=Fin sunk/VERB",
            ["may have sunk: sink modal perfect"],
        ),
        ("We/PRON sail/VERB/sail/Mood=Imp", ["sail: sail imperative"]),
        # Uses that the dictionary does not have.
        ("We/PRON need/VERB ta/PART rest/VERB", ["need ta rest: need>rest simple present"]),
        ("They/PRP will/MD spaghetti/VB it/PRP", ["will spaghetti: spaghetti future"]),
        ("It/PRON was/AUX yote/VERB/yeet/Tense=Past|VerbForm=Part", ["was yote: yeet simple past"]),
    ],
)
def test_tags_are_trusted(english, tagged, expected):
    assert chains(english, tagged) == expected


def test_offsets_refer_to_the_words_joined_by_spaces(english):
    [group] = english.lemmatize_tagged([["It", None], ["has", "VBZ"], ["left", "VERB", "_", {}]])
    assert (group.start, group.end) == (3, 11)
    assert english.lemmatize_tagged([]) == []


@pytest.mark.parametrize(
    ("tokens", "message"),
    [
        ("has left", "expected a list of"),
        (["has", "left"], "token 1: expected"),
        (
            [("has", "VBZ"), ("left", "VBX")],
            "token 2: 'VBX' is not a Universal Dependencies or Penn",
        ),
        ([("has", 3)], "token 1: expected strings"),
    ],
)
def test_errors_name_the_token(english, tokens, message):
    with pytest.raises(vaux.VauxError, match=message):
        english.lemmatize_tagged(tokens)


@pytest.mark.parametrize(
    ("lang", "tagged", "expected"),
    [
        # A passive participle is filed as an adjective, with that one's lemma.
        (
            "cs",
            "Byl/AUX zatčen/ADJ/zatčený/Variant=Short|VerbForm=Part|Voice=Pass",
            ["Byl zatčen: zatknout minulý čas"],
        ),
        ("cs", "Byl/AUX zatčen/ADJ", ["Byl zatčen: zatknout minulý čas"]),
        ("cs", "Mohl/VERB/moct spát/VERB/spát", ["Mohl spát: moci>spát minulý čas"]),
        (
            "cs",
            "Chcete/VERB -/PUNCT li/SCONJ spát/VERB",
            ["Chcete - li spát: chtít>spát přítomný čas"],
        ),
        ("fr", "A/AUX -t/PART -il/PRON ri/VERB", ["A -t -il ri: rire passé composé"]),
        ("fr", "Il/PRON y/ADV dort/VERB", ["y dort: dormir présent"]),
        (
            "fr",
            "Il/PRON a/AUX à/ADP le/DET moins/ADV ri/VERB",
            ["a à le moins ri: rire passé composé"],
        ),
        ("fr", "en/ADP lisant/VERB/lire/VerbForm=Part", ["en lisant: lire gérondif présent"]),
        (
            "fr",
            "Il/PRON a/AUX écrit/VERB/écrire/Mood=Ind|Tense=Pres|VerbForm=Fin",
            ["a écrit: écrire passé composé"],
        ),
    ],
)
def test_the_conventions_of_other_treebanks(lang, tagged, expected):
    assert chains(vaux.Lemmatizer(lang), tagged) == expected
