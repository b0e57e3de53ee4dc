"""TEI and HTML as editions, corpora and web pages use them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from vaux.passages import cutting

TEI = (
    '<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><title>It is a title</title></teiHeader>'
    "<text><body>{}</body></text></TEI>"
)
MENDED = "mend present perfect passive negated"
NOT_MENDED = [
    "It has not been <choice><sic>mneded</sic><corr>mended</corr></choice>.",
    "It has not been <choice>\n <corr>mended</corr>\n <sic>mneded</sic>\n</choice>.",
    "It <choice><orig>hath</orig><reg>has</reg></choice> not been mended.",
    "It has <choice><abbr>nt</abbr><expan>n<ex>o</ex>t</expan></choice> been mended.",
    "It has not been m<choice><sic>a</sic><corr>e</corr></choice>nded.",
    "It has not been <choice><unclear>mended</unclear><unclear>minded</unclear></choice>.",
    "It has not <del rend='strike'>being sold</del> been mended.",
    "It has not been <subst>\n<del>sold</del>\n<add place='above'>mended</add>\n</subst>.",
    "It has not been <app><rdg wit='#B'>sold</rdg><lem>mended</lem></app>.",
    "It has not been <app>\n<rdg>mended</rdg>\n<rdg>sold</rdg>\n<wit>B</wit></app>.",
    "It has not been <app><rdgGrp><lem>mended</lem><rdg>lent</rdg></rdgGrp><rdg>sold</rdg></app>.",
    "It has not been men<lb break='no'/>ded.",
    "It has not been men\n   <lb break='no'/>\n  ded.",
    "It has not been men-\n<lb break='no'/>ded.",
    "It has not been men-<lb/>ded.",
    "It has not been men¬<lb break='no'/>ded.",
    "It has not been men<pc force='weak'>-</pc>\n<lb break='no'/>ded.",
    "It has not been men<pb n='9' break='no'/><fw>Chapter was 2</fw><lb break='no'/>ded.",
    "It has not<lb/>been<pb n='3'/>mended.",
    "<s><w>It</w><w>has</w><w>not</w><w>been</w><w>mended</w><pc>.</pc></s>",
    "<s><w>It</w><w>has</w><w>n't</w><w>been</w><w>mended</w><pc>.</pc></s>",
    "<s>\n<w pos='X'>It</w>\n<w>'s</w>\n<w>not</w>\n<w>been</w>\n<w>mended</w>\n<c>.</c>\n</s>",
    "<w>It</w><w>has</w><w>not</w><w>been</w><choice><sic><w>x</w></sic><corr><w>mended</w></corr>"
    "</choice><pc>.</pc>",
    "It has not<hi rend='sup'>12</hi> been<ref type='noteAnchor' target='#n'>b</ref> mended.",
    "<u who='#a'>it has not <pause/>been <vocal><desc>laughs</desc></vocal>mended</u>",
    "<lg><l>It has not been</l><l>mended.</l></lg>",
]


@pytest.mark.parametrize("body", NOT_MENDED)
def test_the_reading_of_an_edition(chains, write, body):
    assert chains(write("a.xml", TEI.format(f"<p>{body}</p>"))) == [MENDED]


def test_utterances_do_not_run_into_each_other(groups, write):
    body = "<div><u who='#a'>so it has</u><u who='#b'>mended nets sell</u></div>"
    assert groups(write("a.xml", TEI.format(body)), "--keep", "who", keys=("text", "who"))[0] == (
        "has",
        "#a",
    )


def test_a_note_is_a_passage_of_its_own(groups, write):
    body = "<p>The net has<note>It was\n<hi>torn</hi></note> not been\nmended. We left.</p>"
    found = groups(write("a.xml", "\n" + TEI.format(body)), keys=("lemma", "line", "sentence"))
    assert found == [("mend", 2, 1), ("leave", 4, 2), ("tear", 2, 3)]


def unmarked(output):
    root = etree.fromstring(output)
    etree.strip_tags(root, "{*}vg", "{*}vgp")
    return etree.tostring(root, method="c14n")


PIECES = [*NOT_MENDED, " We have<note>It <note>He left.</note> was sold.</note> gone. ", "</p><p>"]


@given(st.lists(st.sampled_from(PIECES), max_size=6))
def test_xml_output_keeps_all_of_an_edition(tmp_path_factory, english, parts):
    folder, source = tmp_path_factory.mktemp("tei"), TEI.format(f"<p>{' '.join(parts)}</p>")
    (folder / "in.xml").write_text(source, "utf-8")
    english.lemmatize_files(folder / "in.xml", folder / "out.xml")
    assert unmarked((folder / "out.xml").read_bytes()) == unmarked(source.encode())


@pytest.mark.parametrize("between", ["</p>\n<p>", " "])
def test_streaming_an_edition_changes_nothing(cli, write, monkeypatch, between):
    path = write("a.xml", TEI.format(f"<p>{between.join(PIECES[:-1] * 12)}</p>"))
    whole = [cli("lemmatize", path, "-f", name).stdout for name in ("csv", "xml")]
    monkeypatch.setattr(cutting, "PASSAGE", 700)
    assert [cli("lemmatize", path, "-f", name).stdout for name in ("csv", "xml")] == whole
    assert whole[0].count(",mend,be mended,present perfect,") == 12 * len(NOT_MENDED)


@pytest.mark.parametrize("header", ["", '<?xml version="1.0"?>\n'])
def test_xml_with_many_roots(cli, groups, write, header):
    path = write("a.xml", f'{header}<doc id="a">It has</doc>\n{header}<doc id="b">It sank.</doc>')
    assert groups(path, "--keep", "id", keys=("text", "id")) == [("has", "a"), ("sank", "b")]
    root = etree.fromstring(cli("lemmatize", path, "-f", "xml").stdout_bytes)
    assert root.xpath("//doc/@id") == ["a", "b"]


@pytest.mark.parametrize(
    "page",
    [
        "<!DOCTYPE html><title>It is</title><p>It has not been mended.",
        "<!doctype html><meta charset=utf-8><title>Is</title><main>It has not been mended.</main>",
        "<!DOCTYPE html><head><title>a</title><article><p>It has not been mended.</article>",
        "<p>It has<sup>1</sup> not been<sup><a href='#n'>[a]</a></sup> mended.",
        "<p>It has not<a href='#n'><sup>2, 3</sup></a> been mended<sup>*</sup>.",
        "<p>It has not been men&shy;ded.",
        "<p>It has not been men<wbr>d&#x200b;ed.",
        "<p>It has not <del>being sold</del><ins>been</ins> mended.",
    ],
)
def test_pages(chains, write, page):
    assert chains(write("a.html", page)) == [MENDED]


def test_raised_letters_belong_to_their_word(groups, write):
    page = write("a.html", "<h1>Ships</h1>\n<p>The 1<sup>st</sup> ship\nhas sunk.")
    keys = "sentence_text", "line"
    assert groups(page, "--sentences", keys=keys) == [("The 1st ship has sunk.", 3)]
