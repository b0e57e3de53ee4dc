"""With their tags, values and words in the wrong places, such files give at worst a message."""

import io
import random
import re

import pytest
from captions import ASS, srt
from printed import ALTO, FEED, HALVES, HOCR, NUMBERS, PAGE, SVG

# Whole small elements and values, so that most results are still well-formed.
PIECE = re.compile(r"""<[^<>]*/>|<(\w+)[^<>]*>[^<>]*</\1>|(?<==")[^"<]*(?=")|\w+|\W""")
SIGNS = ["", " ", "\n", "-", "¬", ":", ",", "\t", "()", "[ ]", "9" * 5000, "²", "\xa0", "Ã©"]


def shuffled(content, lots):
    for _ in range(lots.randint(1, 4)):
        pieces = list(PIECE.finditer(content))
        old, other = lots.choices(pieces, [min(20, len(piece[0])) ** 2 for piece in pieces], k=2)
        new = lots.choice([other[0], old[0] + other[0], "", lots.choice(SIGNS)])
        content = content[: old.start()] + new + content[old.end() :] or "Oh"
    return content


SOUND = {
    "alto": ("xml", ALTO.format(*HALVES)),
    "page": ("xml", PAGE),
    "feed": ("xml", FEED),
    "svg": ("xml", SVG),
    "hocr": ("html", HOCR + SVG),
    "numbers": ("html", "<p>It has" + "not men".join(NUMBERS) + "ded.</p>"),
    "daisy": ("xml", "<p>It <note>a" + "</note>not <note>men".join(NUMBERS[1:]) + "</note></p>"),
    "ass": ("subtitles", ASS),
    "sbv": ("subtitles", "0:00:01.000,0:00:02.000\nAnn: it[br]has\n\n0:00:02.0,0:00:03.0\nsunk\n"),
    "speakers": ("subtitles", srt("[Ann] It has", ">> BO (V.O.): sunk", "- (Cy)\nOh: [ ]", "A\nB")),
    "r": ("csv", '"n" "text"\n"1" 2 "It \\"has\\"\nsunk"\n"2" 3 "Oh"\n'),
    "names": ("tsv", "text\tn\n1\tIt sank\t2\n2\t\t3\n"),
    "nulls": ("jsonl", '{"text": null, "a": {"b": "It sank."}}\n'),
    "mojibake": ("text", "SÃO Ã  √π itÕs hasnâ€™t \ufffda Ã©tÃ© Ãƒ"),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_damaged_file_gets_a_result_or_a_message(english, write, name, rounds=30):
    (input_format, sound), lots, done = SOUND[name], random.Random(name), 0
    for _ in range(rounds):
        content = shuffled(sound, lots)
        format = lots.choice(["jsonl", "xml", "lemmas"])
        report = english.lemmatize_files(
            write("a", content),
            io.StringIO(),
            format=format,
            input_format=input_format,
            keep=["id"] * (format == "jsonl"),
        )
        done += len(report.done)
        assert all(map(str.isprintable, [*report.failed.values(), *report.warnings])), content
    assert done
