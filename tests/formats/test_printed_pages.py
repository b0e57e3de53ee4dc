"""What print and scanning leave in a text: numbers of pages, lines, and broken words. And feeds."""

import pytest
from documents import epub, zipped
from printed import ALTO, FEED, HALVES, HOCR, NUMBERS, PAGE, SVG

MENDED = "mend present perfect passive negated"


@pytest.mark.parametrize("number", NUMBERS)
def test_a_number_breaks_no_group(groups, write, number):
    texts = ["not {}been mended", "not{}been mended", "not been men{}ded", "not been men-{}ded"]
    texts.append("not</p>\n{}\n<p>been mended")
    body = "".join(f"<p>It has {text.format(number)}.</p>\n" for text in texts)
    for name, content in [
        ("a.html", body),
        ("a.epub", epub(body)),
        ("a.xml", f'<book xmlns:epub="http://www.idpf.org/2007/ops">{body}</book>'),
    ]:
        found = groups(write(name, content), keys=("lemma", "perfect", "negated", "text"))
        assert [row[:3] for row in found] == [("mend", True, True)] * len(texts), name
        assert not any(sign.isdigit() for row in found for sign in row[3])


@pytest.mark.parametrize("name", ["pagebreak", "page", "linenum"])
def test_prose_under_such_a_name_is_read(groups, write, name):
    content = f'<p>So it has</p><p class="{name}">It sank</p><div class="{name}">'
    assert groups(write("a.html", content + "<p>It left.</p>" * 100))[:3] == [
        "has",
        "sank",
        "left",
    ]


def test_a_number_between_paragraphs_joins_no_sentences(groups, write):
    content = '<h2>What it has</h2><p class="pagenum">7</p><p>Mended nets sank.</p>'
    assert groups(write("a.html", content))[0] == "has"


def test_xml_keeps_its_numbers(cli, write):
    content = "<p>It has <pagenum>7</pagenum>sunk.</p>"
    output = cli("lemmatize", write("a.xml", content), "-f", "xml").stdout
    assert 'fmverb="sink"' in output and "<pagenum>7</pagenum>" in output


def test_svg_pages(chains, write):
    item = '<item id="a" href="a.svg" media-type="image/svg+xml"/><itemref idref="a"/>'
    book = {
        "META-INF/container.xml": '<container><rootfile full-path="a.opf"/></container>',
        "a.opf": f"<package>{item}</package>",
        "a.svg": SVG,
    }
    for content in (zipped(book), epub(SVG)):
        assert chains(write("a.epub", content))[1:] == [MENDED]


@pytest.mark.parametrize(
    "halves",
    [
        HALVES,
        ('<String CONTENT="men"/><HYP CONTENT="¬"/>', '<String CONTENT="ded."/>'),
        ('<String CONTENT="men¬"/>', '<String CONTENT="ded. Oh"/>'),
    ],
)
def test_alto(groups, write, halves):
    path = write("a.xml", ALTO.format(*halves))
    found = groups(path, "--keep", "Page.ID", keys=("lemma", "negated", "line", "Page.ID"))
    assert found == [("mend", True, 4, "one")]


@pytest.mark.parametrize(
    ("name", "content"), [("a.xml", PAGE), ("a.html", HOCR)], ids=["PAGE", "hOCR"]
)
def test_other_scans(chains, write, name, content):
    assert chains(write(name, content)) == [MENDED]


def test_a_feeds_fields_stay_apart_and_whole(cli, groups, write):
    path = write("a.xml", FEED)
    assert groups(path) == ["has", "sunk", "has", "had"]
    page = cli("lemmatize", path, "-f", "jsonl", "--sentences").stdout
    assert "sunk <b>at</b> noon&#8217;s" in page


@pytest.mark.parametrize(
    "body",
    [
        "<pre>&gt;<i> It has not\n</i>&gt;<i> been mended.\n</i></pre>",
        "<p>&gt; It has not<br>&gt; &gt; been\n&gt; mended.</p>",
        "<p>&lt;script&gt;</p><p>It has not been mended.</p><p>&lt;/script&gt;</p>",
        '<p>It has <a name="page4">{4}</a> not <i class="pagebreak">[Seite 5]</i> been mended.</p>',
        '<p>It has not <span class="sidenote">The net.</span>been mended.</p>',
    ],
)
def test_what_a_page_shows_beside_its_prose(chains, write, body):
    assert chains(write("a.html", body)) == [MENDED]


def test_xml_keeps_its_quote_marks(cli, write):
    output = cli("lemmatize", write("a.xml", "<p>It has\n&gt; sunk.</p>"), "-f", "xml").stdout
    assert 'fmverb="sink"' in output and "\n&gt; " in output


def test_a_drawn_page_with_its_number(chains, write):
    lines = "".join(f'<text y="1">{line}</text>' for line in ("It has not", "7", "been mended."))
    content = f'<svg xmlns="http://www.w3.org/2000/svg"><desc>It sank.</desc>{lines}</svg>'
    assert chains(write("a.svg", content)) == [MENDED]
