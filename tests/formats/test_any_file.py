"""A file of each format: saved in other ways it gives the same, and damaged only a message."""

import bz2
import io
import json
import lzma
import random
import zipfile

import pytest
from documents import docx, epub, parquet, run, zipped

from vaux.formats.kinds import SUFFIXES
from vaux.formats.output import WRITERS

SAYING = "The café wasn’t restored."
COLUMNS = [("The", "DT"), ("café", "NN"), ("was", "VBD"), ("n’t", "RB"), ("restored", "VBN")]
TEXTS = {
    "text": f"{SAYING}\n\nOh!\n",
    "lines": f"{SAYING}\nOh!\n",
    "markdown": f"# Oh\n\n> *{SAYING}* [a](b) `c`\n\n|a|b|\n|-|-|\n|&amp;|<i>x</i>|\n",
    "mdx": f"import A from 'a'\n\n<A b={{1}}>\n\n    {SAYING} {{/* c */}}\n\n</A>\n:::d\n:::\n",
    "rst": f"Oh\n==\n\n.. note:: {SAYING}\n\n   :a: ``b`` :c:`d`\n\n+---+\n|Oh |\n+---+\n",
    "notebook": f'{{"cells": [\n{{"cell_type": "markdown", "id": 1, "source": ["{SAYING}"]}}]}}\n',
    "mail": "From: a\nid: =?utf-8?q?b?=\nContent-Type: multipart/mixed; boundary=c\n\n"
    f"--c\n\n{SAYING}\n--c\nContent-Type: text/html\n\n<p>Oh\n--c--\n",
    "subtitles": f"1\n00:01,0 --> 00:02,0\n<i>{SAYING}</i>\n\n2\n00:03.0 --> 00:04.0\n- Oh\n",
    "jsonl": f'{{"id": 1, "text": "{SAYING}"}}\n{{"id": [2], "text": "Oh"}}\n',
    "json": f'[{{"id": 1,\n"text": "{SAYING}"}},\n{{"text": "Oh"}}]\n',
    "csv": f'id,text\n1,"{SAYING}"\n2,"Oh,\n""oh"""\n',
    "tsv": f"id\ttext\n1\t{SAYING}\n2\tOh\n",
    "xml": f"<TEI id='1'>\n<p>{SAYING}<note>Oh</note><choice><sic>O</sic><corr><w>Oh</w></corr>"
    "</choice><lb break='no'/><pc>!</pc></p></TEI>\n",
    "html": f"<!DOCTYPE html>\n<title>Oh</title><p>{SAYING}<sup><a>1</a></sup><br>&amp;\n",
    "conllu": "# sent_id = 1\n"
    + "".join(f"{n}\t{w}\t_\t_\t{t}\t_\t_\t_\t_\t_\n" for n, (w, t) in enumerate(COLUMNS, 1)),
    "conll": "".join(f"{word} {tag} O\n" for word, tag in COLUMNS),
    "vertical": "<s id='1'>\n" + "".join(f"{word}\t{tag}\n" for word, tag in COLUMNS) + "</s>\n",
    "tagged": " ".join(f"{word}/{tag}" for word, tag in COLUMNS) + "\n",
}
BINARIES = {
    "docx": lambda: docx(f"<w:p>{run(SAYING, '<w:b/>')}<w:del>{run('x')}</w:del></w:p>"),
    "epub": lambda: epub(f"<p>{SAYING}</p>", "<p>Oh</p>"),
    "parquet": lambda: pytest.importorskip("pyarrow") and parquet([{"id": 1, "text": SAYING}]),
}
PACKED = {
    ".zip": lambda: zipped({"a.txt": SAYING, "b/c.csv": TEXTS["csv"]}),
    ".txt.bz2": lambda: bz2.compress(SAYING.encode()),
    ".txt.xz": lambda: lzma.compress(SAYING.encode()),
}
SIGNS = [*"\t\n\"'<>/_|,;[]{}&#=-0 \\`*", "\n\n", "-->", "<s>", "</p>", "\\ud800", "é", "\u2028"]


def test_every_format_is_here():
    assert {*TEXTS, *BINARIES} == set(SUFFIXES)


@pytest.mark.parametrize("name", TEXTS)
def test_saved_in_other_ways(groups, write, name):
    def found(content):
        path = write("a.data", content)
        return groups(path, "--input-format", name, keys=("lemma", "negated", "start", "line"))

    expected = found(TEXTS[name])
    assert [row[:2] for row in expected] == [("restore", True)]
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac-roman"):
        for ending in ("\r\n", "\r"):
            assert found(TEXTS[name].replace("\n", ending).encode(encoding)) == expected
    assert found(TEXTS[name].rstrip()) == found(TEXTS[name] + "\n\n") == expected


def damaged(content, lots):
    content = bytearray(content)
    for _ in range(lots.randint(1, 4)):
        start, other = (lots.randrange(len(content) + 1) for _ in range(2))
        new = [b"", lots.choice(SIGNS).encode(), content[other : other + 20], lots.randbytes(1)]
        content[start : start + lots.choice([0, 1, 1, 5, 999])] = lots.choices(new, [3, 9, 3, 1])[0]
    return bytes(content)


def damaged_inside(content, lots):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = lots.choice(list(members))
    return zipped(members | {name: damaged(members[name], lots)})


@pytest.mark.parametrize("name", [*TEXTS, *BINARIES, *PACKED])
def test_a_damaged_file_gets_a_result_or_a_message(english, write, name, rounds=60):
    sound = TEXTS[name].encode() if name in TEXTS else (BINARIES | PACKED)[name]()
    lots, outcomes = random.Random(name), set()
    for _ in range(rounds):
        is_inside = sound.startswith(b"PK") and lots.random() < 0.5
        content = (damaged_inside if is_inside else damaged)(sound, lots)
        output, format = io.StringIO(), lots.choice([kind for kind in WRITERS if kind != "parquet"])
        report = english.lemmatize_files(
            write("a" + name * (name in PACKED), content),
            output,
            format=format,
            input_format=lots.choice([None, name]) if name in SUFFIXES else None,
            keep=["id"] * WRITERS[format].has_rows,
        )
        outcomes.add(bool(report.failed))
        assert all(message.isprintable() for message in report.failed.values()), content
        if format == "json" and report.done:
            assert isinstance(json.loads(output.getvalue()), list)
    assert name in PACKED or name == "parquet" or False in outcomes
