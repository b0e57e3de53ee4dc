"""Files that would give too little in silence: mojibake, no text, and R's row names."""

import io
import json

import pytest
from documents import docx, epub, run

import vaux

SAYINGS = {
    "en": "The ferry hasn’t sailed, and it won’t.",
    "fr": "Le bac a été très vite réparé à Sète.",
    "cs": "Přívoz ještě nebyl opraven, protože řeka zamrzla.",
}


@pytest.fixture(scope="module")
def warnings(english):
    lemmatizers = {"en": english, "fr": vaux.Lemmatizer("fr"), "cs": vaux.Lemmatizer("cs")}

    def warnings(path, lang="en", **options):
        report = lemmatizers[lang].lemmatize_files(path, io.StringIO(), **options)
        assert not report.failed
        return report.warnings

    return warnings


def misread(text, read, written="utf-8"):
    return "".join(
        bytes([byte]).decode(read, "ignore") or chr(byte) for byte in text.encode(written)
    )


@pytest.mark.parametrize("lang", SAYINGS)
@pytest.mark.parametrize("page", ["cp1252", "cp1250", "iso8859-1", "mac-roman", "cp437", "cp852"])
def test_utf8_read_in_a_code_page(warnings, write, lang, page):
    text = misread(SAYINGS[lang], page).replace("\x85", " ")
    [warning] = warnings(write("a.txt", f"Oh.\n{text}\n{text}"), lang)
    assert "a.txt:2: " in warning and "UTF-8 that was read in the encoding" in warning


@pytest.mark.parametrize(
    ("lang", "text", "part"),
    [
        ("cs", misread(SAYINGS["cs"], "cp1250"), "encoding cp1250"),
        ("fr", misread(SAYINGS["fr"], "mac-roman"), "encoding mac-roman"),
        ("fr", misread("Il va à Paris.", "cp1252"), "encoding cp1252"),
        ("fr", "Il va Ã  Paris, voilÃ .", "encoding cp1252"),
        ("fr", misread("Il a été envoyé.", "mac-roman", "cp1252"), "'été' in cp1252"),
        ("fr", misread("IL A MANGÉ.", "cp1252"), "encoding cp1252"),
        ("en", misread(misread(SAYINGS["en"], "cp1252"), "cp1252"), "twice"),
        ("fr", misread(misread(SAYINGS["fr"], "cp1252"), "cp1252"), "twice"),
        ("cs", misread(SAYINGS["cs"], "cp1252", "cp1250"), "--encoding cp1250"),
        ("cs", misread("Už to nemůže být.", "cp1250", "iso8859-2"), "--encoding iso8859-2"),
        ("fr", misread(SAYINGS["fr"], "cp1252", "mac-roman"), "--encoding mac-roman"),
        ("en", misread(SAYINGS["en"], "iso8859-1", "cp1252"), "'hasn’t' in cp1252"),
        ("fr", SAYINGS["fr"].encode("cp1252").decode(errors="replace"), "U+FFFD"),
        ("en", "It hasn\ufffdt sailed.", "U+FFFD"),
        ("cs", SAYINGS["cs"].encode("cp1252", "replace").decode("cp1252"), "has lost a character"),
        ("en", "It hasn?t sailed, and it won?t.", "'hasn?t' has lost"),
        ("en", "It hasnât sailed, and it didnât.", "'hasnât' has lost"),
        ("en", "It hasnít sailed, and it didnít.", "'hasnít' has lost"),
        ("en", "It hasÂ not sailed.", "encoding cp1252"),
        ("fr", "Le bac a coul&Atilde;&copy;.", "'coulÃ©'"),
    ],
)
def test_the_warning_names_what_happened(warnings, write, lang, text, part):
    [warning] = warnings(write("a.txt", text), lang)
    assert "a.txt:1: " in warning and part in warning


def test_mojibake_in_any_format_and_place(warnings, write):
    text = misread(SAYINGS["en"], "cp1252")
    for name, content, line in [
        ("a.txt", "Oh, what a café.\n" * 5000 + text, 5001),
        ("a.jsonl", '{"text": "Oh"}\n' + "{}\n" * 9 + json.dumps({"text": text}), 11),
        ("a.html", "<p>Oh\n<p>" + text.encode("ascii", "xmlcharrefreplace").decode(), 2),
        ("a.docx", docx(f"<w:p>{run('Oh')}</w:p><w:p>{run(text)}</w:p>"), 2),
    ]:
        [warning] = [said for said in warnings(write(name, content)) if "encoding" in said]
        assert f"{name}:{line}: 'hasnâ€™t'" in warning


def test_a_wrong_encoding_option_is_named(warnings, write):
    [warning] = warnings(write("a.txt", SAYINGS["en"]), encoding="cp1252")
    assert warning.endswith("try --encoding utf-8")


@pytest.mark.parametrize("lang", SAYINGS)
def test_clean_text_gets_no_warning(warnings, write, lang):
    for text in [
        *SAYINGS.values(),
        "Přidáme crème fraîche, jak radil jeden poète.",
        "IRMÃ DE SÃO, Âme, CAFÉ », «\xa0CAFÉ\xa0», “IRMÃ”, «Â», AMANHÃ… IRMÃ’s, PÄŤ",
        "Why?so what?no, a.org/page?s=1 a.org/it?s=2, quoi?je, proč?a, Luís, Taís, pâte, mât",
        "HYVÄ”, Ã e 3 Å²",
        "Molière, Søren, Tromsø, El País, Luís, così, più, bánh mì, Ångström, ‚Äpfel‘, haï»",
        "√π ≈ 1.77, 2√πr, a ≈ b, ├── été, ├┤, Він, one \ufffd sign, m³, ¾ cup, Łódź, CĂŞTI",
    ]:
        assert not warnings(write("a.txt", text), lang)


@pytest.mark.parametrize(
    ("name", "content", "why"),
    [
        ("a.txt", "", "it is empty"),
        ("a.csv", "\ufeff\n", "it is empty"),
        ("a.txt", "\f\f\n", "scanned PDF"),
        ("a.txt", "12 34", "no text was found"),
        ("a.txt", "<p>&nbsp;</p>", "no text was found"),
        ("a.md", "    it sank", "code, settings"),
        ("a.ipynb", '{"cells": []}', "Markdown cells"),
        ("a.json", "[]", "no records"),
        ("a.csv", "id,text\n", "no records"),
        (
            "a.jsonl",
            '{"id": "x", "text": null, "post": {"body": "It sank."}}',
            "--field 'post.body'",
        ),
        ("a.csv", "kind,text,Body\nsad,,It sank.\n", "--field 'body'"),
        ("a.xml", '<posts><row Tag="sad" Body="It sank at noon."/></posts>', "'Body' of 'row'"),
        ("a.xml", "<TEI><teiHeader>It sank.</teiHeader></TEI>", "'teiheader'"),
        ("a.xml", "<alto><Description>It sank.</Description><Page/></alto>", "OCR"),
        ("a.html", "<title>Oh</title><div></div><script>sink()</script>", "a script"),
        ("a.epub", epub('<img src="a.png" alt="A page of it"/>'), "only pictures"),
        ("a.docx", docx("<w:p><w:r><w:drawing/></w:r></w:p>"), "only pictures"),
        ("a.vtt", "WEBVTT\n\n00:01.0 --> 00:02.0\n♪ [Music] ♪\n", "no cue"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_without_words(warnings, write, name, content, why):
    [warning] = warnings(write(name, content))
    assert f"{name}: no text was found" in warning and why in warning


def test_one_word_is_enough_and_a_given_text_needs_none(groups, warnings, write):
    assert not warnings(write("a.jsonl", '{"text": null, "body": "It sank."}\n{"text": "Oh"}'))
    assert groups("--text", "") == []


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", "text\ttone\n1\tIt has sunk.\tsad\n2\tOh\tNA\n"),
        ("a.tsv", "tone\ttext\nfirst one\tsad\tIt has sunk.\nsecond\tNA\tOh\n"),
        ("a.tsv", "text\n1\tIt has sunk.\n2\tOh\n"),
        ("a.tsv", '"text"\t"n"\n"1"\t"It has sunk, \\"sadly\\"."\t3\n'),
        ("a.csv", "tone,text\n1,sad,It has sunk.\n2,glad,Oh\n"),
        ("a.csv", '"n","text"\n"1",3,"It has sunk, \\"sadly\\",\nalas"\n"2",4,"Oh"\n'),
        ("a.csv", '"text";"n"\n"a";"It has sunk.";3,5\n'),
        ("a.csv", '"text" "n"\n"1" "It has sunk." 3\n"2" "Oh" 4\n'),
        ("a.csv", '"text"\n"1" "It has sunk."\n'),
        ("a.csv", '"","text","n"\n"1","It has sunk.",3\n'),
        ("a.csv", ",text\n0,It has sunk.\n"),
        ("a.tsv", "text\ttone\nIt has sunk.\tsad\t\nOh\tglad\t\n"),
        ("a.csv", '"text","tone"\n"It has sunk.","sad",\n'),
    ],
)
def test_row_names(groups, write, name, content):
    assert groups(write(name, content), keys=("text", "start", "line")) == [("has sunk", 3, 2)]


def test_fields_beside_row_names(groups, write):
    path = write("a.tsv", "text\ttone\nr7\tIt sank.\tsad\n")
    assert groups(path, "--keep", "tone,1", keys=("tone", "1")) == [("sad", "r7")]


@pytest.mark.parametrize(
    "rows", ["1,Yes, it has sunk.\n", "1,It cost 1,000 pounds\n", '"1","It has sunk.","sad"\n']
)
def test_another_surplus_cell_is_no_row_name(cli, write, rows):
    assert (
        "3 cells under 2 headings"
        in cli("lemmatize", write("a.csv", f'"id","text"\n{rows}')).stderr
    )


def test_a_references_semicolon_makes_no_row_names(cli, write):
    result = cli("lemmatize", write("a.csv", "id;text\n1;We can&#39;t have sailed so far.\n"))
    assert result.exit_code == 1 and "put quotes" in result.stderr
