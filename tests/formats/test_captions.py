"""Speakers, rolling captions, SBV and SubStation Alpha."""

import pytest
from captions import ASS, srt

from vaux.passages import cutting

MENDED = "mend present perfect passive negated"
SUBTITLES = ("--input-format", "subtitles")


@pytest.fixture
def said(groups, write):
    def said(content, *options, **others):
        arguments = (write("a.data", content), *SUBTITLES, "--keep", "speaker", *options)
        return groups(*arguments, keys=("text", "speaker"), **others)

    return said


@pytest.mark.parametrize(
    ("label", "speaker"),
    [
        ("Host: ", "Host"),
        ("Mark: ", "Mark"),
        (">> DR. REED: ", "DR. REED"),
        ("&gt;&gt; Ann: ", "Ann"),
        ("[Ann] ", "Ann"),
        ("- [Ann] ", "Ann"),
        ("[SPEAKER_01]: ", "SPEAKER_01"),
        ("(Ann Reed)\n", "Ann Reed"),
        ("Ann Reed\n", "Ann Reed"),
        ("ANN:\n", "ANN"),
        ("Reed, Ann (she/her): ", "Reed, Ann (she/her)"),
        ("Zoé de Brie\xa0: ", "Zoé de Brie"),
        ("ann's phone: ", "ann's phone"),
        ("+44 20 7946 0000: ", "+44 20 7946 0000"),
        ("\u202b♪ Ann: ", "Ann"),
        ("<v Ann Reed>", "Ann Reed"),
    ],
)
def test_a_name_on_each_cue(said, label, speaker):
    content = srt(f"{label}It has not", f"{label}been mended.")
    assert said(content) == [("has not been mended", speaker)]


def test_a_name_in_some_cues_or_before_a_capital(said):
    for cues in (
        ["Host: it has not", "Host: been mended", "Oh"],
        ["Host: It has not", "Host: Been mended."],
    ):
        assert [(text.lower(), name) for text, name in said(srt(*cues))] == [
            ("has not been mended", "Host")
        ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "[00:00.000 --> 00:01.000]  It has not\n[00:01.000 --> 00:02.000]  been mended."),
        ("a.ttml", '<tt><p begin="1s">It has not</p>\n<p begin="2s">been mended.</p></tt>'),
        ("a.xml", '<a><text dur="1">It hasn&amp;#39;t</text><text dur="1">been mended.</text></a>'),
    ],
)
def test_other_timed_text(chains, write, name, content):
    assert chains(write(name, content)) == [MENDED]


def test_a_name_holds_until_another_speaks(said):
    content = srt("Ann: It has not", "been mended, but it has", "Bo: had", ">> it sank", "Oh", "Oh")
    assert said(content) == [
        ("has not been mended", "Ann"),
        ("has", "Ann"),
        ("had", "Bo"),
        ("sank", None),
    ]


@pytest.mark.parametrize(
    "cues",
    [
        ("- It has not", "- been mended."),
        ("It has not -", "- been mended."),
        ("It has not", "[Music]", "[Applause] been mended."),
        ("[door slams] It has not", "[Laughs] been mended."),
        ("it has", "it has\nnot been", "not been", "not been\nmended"),
        ("it\nhas", "it\nhas\nnot", "has\nnot\nbeen", "not\nbeen\nmended"),
    ],
)
def test_a_sentence_goes_on(said, cues):
    assert said(srt(*cues), warning="no field 'speaker'") == [("has not been mended", None)]


@pytest.mark.parametrize(
    ("cues", "verbs"),
    [
        (("She said: go.", "Oh."), ["said", "go"]),
        (("She said: It sank.", "She said: It sank."), ["said", "sank"] * 2),
        (("[It sank.]",), ["sank"]),
        (("Listen: it sank.", "Oh."), ["Listen", "sank"]),
        (("SHE SAID: IT SANK.", "OH."), ["SAID", "SANK"]),
        (("It sank at 10:30.", "It sank at 10:30."), ["sank", "sank"]),
        (("- so it has\n- had",), ["has", "had"]),
    ],
)
def test_what_is_no_name_and_no_repeat(said, cues, verbs):
    assert said(srt(*cues), warning="no field 'speaker'") == [(verb, None) for verb in verbs]


def test_automatic_captions(chains, write):
    content = (
        "WEBVTT\nKind: captions\nLanguage: en\n\n"
        "00:00:00.100 --> 00:00:01.000 align:start\n \nit<00:00:00.500><c> has</c><c> not</c>\n\n"
        "00:00:01.000 --> 00:00:01.010 align:start\nit has not\n \n\n"
        "00:00:01.010 --> 00:00:02.000 align:start\nit has not\nbeen<00:00:01.500><c> mended</c>\n"
    )
    assert chains(write("a.vtt", content)) == [MENDED]


def test_sbv(groups, write):
    content = "0:00:01.000,0:00:02.000\nNet\n12\n0:00:02.000,0:00:03.000\nhas[br]not\n\n"
    content += "0:00:03.000,0:00:04.000\nbeen mended.\n"
    found = groups(write("a.data", content), *SUBTITLES, "--keep", "time", keys=("text", "time"))
    assert found[-1] == ("has not been mended", "0:00:02.000")


@pytest.mark.parametrize(
    "content", [ASS, ASS.replace("Layer", "Marked").replace(": 0", ": Marked=0")]
)
def test_substation(said, content):
    assert said(content) == [("has not been mended", "Ann"), ("has", "Ann"), ("had", "Bo")]


def test_a_broken_event_is_named(cli, write):
    result = cli("lemmatize", write("a.data", ASS + "Dialogue: 0,soon\n"), *SUBTITLES)
    assert "a.data:16: expected a Dialogue line" in result.stderr


def test_text_without_stops_is_not_searched_for_each_cue(groups, write, monkeypatch):
    searches, cut_point = [], cutting.cut_point

    def counted(*arguments):
        searches.append(1)
        return cut_point(*arguments)

    monkeypatch.setattr(cutting, "cut_point", counted)
    content = srt(*["and then the old ferry on the river by the mill had sunk"] * 3000)
    assert groups(write("a.srt", content)) == ["had sunk"] * 3000
    assert len(searches) < 20
