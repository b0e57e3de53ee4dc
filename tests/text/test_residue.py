"""What the web, mail and scans leave in a text changes no group."""

import html

import pytest
from hypothesis import given
from hypothesis import strategies as st

import vaux
from vaux.passages import cutting
from vaux.text.residue import cleaned
from vaux.text.tokenizer import normalize


def analysis(text, lang="en"):
    groups = vaux.lemmatize(text, lang)
    return [(g.lemma, g.conjugation, g.voice, g.negated, len(g.tokens)) for g in groups]


@pytest.mark.parametrize(
    "text",
    [
        "The kettle hasn&#39;t been mended.",
        "The kettle hasn&#x2019;t been mended.",
        "The kettle hasn&rsquo;t&nbsp;been&#160;mended.",
        "The kettle hasn&#146;t&nbspbeen men&shy;ded.",
        "The kettle hasn&amp;#39;t been mended.",
        "The kettle has <b>not</b><br />been <a href='x.html' title=\"a > b\">mended</a>.",
        "The kettle has not<BR>\r\nbeen <SPAN class=x>men</SPAN>ded.",
        "The kettle has\n  <em>\n   not\n  </em>\nbeen mended.",
        "The kettle has not&lt;br /&gt;been &lt;i&gt;mended&lt;/i&gt;.",
        'The kettle has <x>not</x> <o:p></o:p>been <img src=""a.png"" alt=""It ran"">mended.',
        "The kettle has<sup><a href='#n1'>[1]</a></sup> not <!-- it was.\n\nIt is --> been mended.",
        "<style>p { color: red }</style><p>The kettle has not been mended<script>go()</script>",
        "> The kettle has\n> not been\n>> mended.",
        "&gt; The kettle has not\r\n &gt; &gt; been men-\n> ded.",
        "The kettle has not\n\fbeen mended.",
        "The kettle has not\n\n- 12 -\n\n\fbeen men-\n\f13\n\nded.",
        "The kettle has not been men\ufffeded.",
        "The kettle has not been men\x02\r\nded.",
        "The kettle has not been men¬ \nded.",
        "The kettle has not been men¬ ded.",
        "The kettle has not been men¬\n\nded.",
        "The kettle has not been men\u00ad ded.",
        "The kettle hasn&#38;#39;t been mended.",
        "The kettle hasn #39;t been mended.",
        "The kettle hasn\\'t\\nbeen\\r\\nmended.",
        "The kettle hasn\\u2019t_x000D_\nbeen mended.",
        "The kettle has <span hidden>not<\\/span> <a title='a > b'>been</a> <![endif]>mended.",
        'The kettle has not <span class="pagenum"><a id="p4">[Pg 4]</a></span>been mended.',
        "[quote=jo]The kettle has [B]not[/B] been [url=http://a.example]mended[/url].[/quote]",
        "No <script> tag here. The kettle has not been mended. No </script> either.",
        "     >  > The kettle has not\n     >  > been mended.",
        "The kettle has not\n\nPage 4 of 9\n\n\fbeen mended.",
        "The kettle has not\n\nxiv\n\fbeen mended.",
        f"The kettle has not\n\nRepairs{' ' * 90}4\n\f\n   been mended.",
        "The kettle has not\n\n\fOF KETTLES\n\nbeen mended.",
        "The kettle has not been men-\n\fOf kettles\n\n5\n\nded.",
    ],
)
def test_residue_breaks_no_group(text):
    assert analysis(text) == [("mend", "present perfect", "passive", True, 4)]


@pytest.mark.parametrize(
    "gap", ["<br><br>", "<br />\n<br />", "</p><p>", "<li class=x>", "\n>\n> ", "\f", "\n\n\f7\n\n"]
)
def test_what_ends_a_sentence(gap):
    assert [group.text for group in vaux.lemmatize(f"Say what you have{gap}Asked?")][1] == "have"


@pytest.mark.parametrize(
    "text",
    [
        "if a<b and c>d, or 1 < 2 > 0 <3",
        "List<String> of <name> at <jo@a.org> <https://a.org/?b=c>",
        "AT&T; Q&A &copy &notit; a.org/?x=1&para=2",
        "write `<b>` or `<br />`",
        ">= 5 and p¬q, a ¬b",
        "C:\\Users\\nina, \\newpage, `a\\nb`, caf\\'{e}",
        "a[i] and [s]he, [list](a), see #39; then",
        "Results\n\nIt grew\n\fCosts have fallen\n\nby a third",
    ],
)
def test_what_only_looks_like_residue_stays(text):
    assert cleaned(text) == (text, [])


def test_offsets_refer_to_the_source():
    text = "<p>&Eacute;lise n&apos;a <i>pas</i> &eacute;t&eacute; pay&eacute;e.</p>"
    [group] = vaux.lemmatize(text, "fr")
    words = ["n&apos;", "a", "pas", "&eacute;t&eacute;", "pay&eacute;e"]
    assert [text[token.start : token.end] for token in group.tokens] == words
    assert (group.lemma, group.voice, group.negated) == ("payer", "passive", True)


def test_a_pages_last_line_is_no_foot():
    assert analysis("Losses\n\n12 kettles had not\n\fbeen mended.")[0][:2] == (
        "mend",
        "past perfect",
    )


def test_a_hyphen_of_the_words_own_stays():
    assert vaux.lemmatize("It was hand\ufffewashed.")[0].lemma == "hand-wash"


def test_a_reference_is_no_word(cli):
    def counted(text):
        return cli("count", "--text", text, "--by", "lemma", "--format", "csv").output

    assert counted("&quot; It sank &amp; &quot;") == counted('" It sank & "')


@given(st.data())
def test_any_character_may_be_escaped_and_any_word_marked(data):
    text = "Čekal? Jana by se nebyla vrátila, kdyby ji „nikdo“ nepozval. Přijď!"
    spellings = ["{0}", "{0}", "&#{1};", "&#x{1:X};", "<b>{0}</b>", "&amp;#{1};"]
    marked = "".join(data.draw(st.sampled_from(spellings)).format(c, ord(c)) for c in text)
    groups = vaux.lemmatize(marked, "cs")
    assert analysis(marked, "cs") == analysis(text, "cs") != []
    assert [cleaned(g.text).text for g in groups] == [g.text for g in vaux.lemmatize(text, "cs")]


PIECES = [
    "It has not ", "been sold. ", "It had\n\n\fgone. ", "<!-- It was. So\n\nit is. -->", "\n> ",
    '<img alt="It sank. It rose. ">', "<script>go. Stop.\n\n</script>", "\n\n", "> 3 ", "<p>",
    html.escape('<a title="It fell. Go. ">'), "\n\n12\n\n\f", "a < b. ",
    "\fOF NETS\n\n", "Page 3\n", "men¬\n\n", "[b]", "[/b]", "\\n",
]  # fmt: skip


@given(st.lists(st.sampled_from(PIECES), min_size=30, max_size=60).map("".join))
def test_no_passage_ends_inside_residue(english, text):
    def tokens(part, origin=0):
        [found] = english._pipeline.batch([vaux.passages.passage.Passage(part)])
        return [[(origin + a, origin + b) for a, b in sentence] for sentence in found.sentences]

    whole, lexicon = tokens(text), english._pipeline.language.lexicon
    for cut in {cutting.sentence_end(text, at, at + 30, lexicon) for at in range(0, len(text), 15)}:
        assert tokens(text[:cut]) + tokens(text[cut:], cut) == whole


def test_a_long_run_of_marks_is_normalized_in_parts():
    """Sorting all of them at once would be quadratic."""
    marks = normalize("x" + "\u0301\u0316" * 1000)
    assert len(marks) == 2001 and marks.rindex("\u0316") > 1800
