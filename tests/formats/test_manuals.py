"""Markdown as site generators have it, MDX, reStructuredText, notebooks and refused markup."""

import json
import random
import re

import pytest
from docutils.parsers.rst import directives, roles, states

from vaux.formats.readers import markdown, rst

# In each source, YES stands where prose does and NO where none does.
MARKDOWN = [
    '!!! note "YES"\n\n    YES\n\n\n\n    YES\n\n        NO\n\n    ```\n    NO\n    ```\n\nYES',
    "YES\n!!! warning\n\tYES\n\n???+ tip inline end\n    YES\n\n!!!note\n    YES",
    '=== "A"\n\n    ??? note\n\n        YES\n\n        - YES\n\n            YES\n===+ "B"\n    YES',
    '1. YES\n\n    !!! note ""\n\n        YES\n\n2. YES\n\n> !!! note\n>     YES',
    "/// note | YES\n    attrs: NO\n\nYES\n///\n\n//// tab\nYES\n////",
    ":::tip YES\nYES\n:::\n\n::::note[YES]{#a}\n:::details\nYES\n:::\n::::",
    '::: {.callout-note title="NO"}\n## YES\n```{r}\nNO\n```\n::: \n\n::: a.b\n    options: NO',
    "````{note} YES\n:class: NO\n\n```{tip}\nYES\n```\n```python\nNO\n```\nYES\n````\nYES",
    "```{figure} a/b.png\n---\nalt: NO\n---\nYES\n```\n\n```{versionadded} 1.2\nYES\n```",
    "```{code-block} c\nNO\n```\n:::{code-cell}\nNO\n:::\n:::{seealso}\nYES\n:::\n% NO\n\n(a)=",
    "```{eval-rst}\n.. note:: YES\n\n.. code:: c\n\n   NO\n```",
    "```{r a, echo=FALSE}\nNO\n```\n```{python}\n#| a: NO\n```\n```{=html}\nNO\n```\n`r NO` Oh",
    "```{block, type='note'}\nYES\n```\n```{.c}\nNO\n```",
    "{ref}`YES <a>` {py:func}`NO` {term}`YES`",
    "> [!NOTE]\n> YES\n\n> [!tip]- YES\n> YES",
    "YES[^a]\n\n[^a]: YES\n\n    YES\n\n        NO\n[^b]: YES",
    "Term\n:   YES\n\n    YES\n\n        NO\n\n<!-- NO -->\n\n:   !!! note\n\n        YES",
    "---\n# NO\n\n'a b': NO\nc:\n  - NO\n...\nYES",
    "\n---\nlong title: NO\n---\nYES",
    '+++\n# NO\n[a]\nb = "NO"\n+++\nYES',
    '{\n  "a": "NO",\n\n  "b": {"c": "NO"}\n}\nYES',
    ';;;\n"a": "NO"\n;;;\nYES',
    '---js\n{a: "NO"}\n---\nYES',
    "Title: NO\nDate: 2020\n\nYES",
    "---\nYES\n\n---\n\nYES\n\n---\nlayout: NO\n---\nYES",
    '{{< note title="NO" >}}\nYES\n{{< /note >}}\n{{% a %}}YES{{% /a %}}',
    "{{< highlight go >}}\nNO\n\nNO\n{{< /highlight >}}\nYES",
    "{% if NO %}\nYES {{ NO }}\n{% endif %}\n{% comment %}\nNO\n\nNO\n{% endcomment %}\n{# NO #}",
    "{% highlight c %}\nNO\n{% endhighlight %}\n[YES]({{ a | b: 'NO' }}/c)",
    '# YES {#a}\nYES\n{: title="NO"}\n\n![NO](a){ alt="NO" }\n[YES]{.b c="NO"}',
    "$$\nNO\n- NO\n$$\nYES $NO$ \\(a^2 NO\\)\n\\begin{align}\nNO\n\\end{align}",
    "$5: YES $6. \\(YES\\)\n\n$$ YES\n\n$$ YES",
    "<table>\n  <tr><td>\n\n      YES <code>NO</code>\n\n  </td></tr>\n</table>\n\n    NO",
    "<details><summary>YES</summary>\n\n    NO\n\n</details>\n\n<style>\n<svg a>\n\nNO</style>",
    '<div class="grid" markdown>\n!!! note inline end\n\n    YES\n</div>',
    "import A from 'a';\n\n<A>\n\n    YES\n\n</A>",
    "---\n- NO\n- NO\n---\nYES",
    "----\n\nlong title: NO\n----\nYES",
    "Summary: NO\nTitle: NO\n\nYES",
    "title: NO\ntags:\n- NO\n---\nYES\n\n---\nabstract: |\n  NO\n\n  NO\n---\n",
    "{{< tabs >}}\n  {{% tab a %}}\n      YES\n  {{% /tab %}}\n{{< /tabs >}}\n{% raw %}\n    NO",
    '{{< tab lang="c" >}}\nNO\n{{< /tab >}}\n{{< code-toggle >}}\nNO\n{{< /code-toggle >}}\nYES',
    ':::tip\n\n    YES\n\n:::\n:::image source="a.png" alt-text="NO":::',
    '<div class="a">\n    <b>Oh</b>\n\n    YES\n</div>',
    "%% NO\n\nNO %%\n\n<%= NO %>\n\n[!INCLUDE [NO](a.md)]\n\nYES [[1]](a 'NO') [[NO|YES]]",
    "A \\<!-- sign.\n\nYES\n\nA --> sign.\n\n&lt;style&gt;\n\nYES\n\n&lt;/style&gt;",
    "import duties: YES\n\nexport prices: YES",
    "![](data:image/png;base64," + "A" * 1_100_000 + ") YES",
]
MDX = [
    "import {\n  A, // NO\n} from 'a'\nexport const b = {\n  c: 'NO',\n\n  d: `NO`}\n\nYES",
    "{/* NO\n\nNO */}\nYES {/* NO */} {a ? 'NO }' : <b>it's NO</b>}",
    '<A b="NO" c={{d: "NO >"}}\n\n  e={[\n  "NO"]} {...f}>YES</A>\n<>YES</>',
    "<A>\n    <B>\n        YES\n        - YES\n        - YES\n        ```\n        NO\n\n"
    "        NO\n        ```\n        YES\n    </B>\n</A>",
    "export const a = [\n  'NO',\n\n  'NO',\n]\n\nYES",
    "<CodeBlock>NO</CodeBlock>\n\n```mdx-code-block\n<A>YES</A>\n```",
]
RST = [
    "--- \ntitle: NO\n--- \n\n<script>\n\nYES\n\n</script>",
    "=================\nYES\n=================\n\nYES\n-----------------\n\nYES::\n\n  NO\n\nYES",
    ".. note:: YES\n   YES\n\n   .. warning::\n      :class: NO\n\n      YES\n.. seealso::\n   YES",
    ".. versionadded:: 1.2\n   YES\n.. deprecated:: 2 YES\n\n.. unknown:: a\n   :b: NO\n\n   YES",
    ".. py:function:: a(b='NO')\n   c('NO')\n\n   YES\n\n   :param NO: YES\n   :type a: NO",
    ".. code-block:: c\n   :caption: a\n\n   NO\n\n.. toctree::\n\n   NO <a>\n\n.. math:: NO\n\nOh",
    ".. NO\n   NO\n\n.. _NO: a\n.. |a| image:: NO\n\n..\n\n   YES\n\n>>> NO\nNO",
    "``NO`` :func:`NO` `NO`:c:type: |NO| `YES <http://a.example>`_ :ref:`YES <a>` *YES*",
    "YES [#]_\n\n.. [#] YES\n.. [Ab] YES",
    "- YES\n- YES\n\n  #. YES\n  #. YES\n\nterm\n\tYES\n\n-a  YES\n\n| YES\n| YES",
    "+--+------------------+\n|a | YES |\n+==+==================+\n|语| YES |\n"
    "+--+------------------+",
    "================ ===\nYES b\n\nYES YES\n================ ===\n\nYES",
    ".. list-table:: YES\n   :widths: 1\n\n   * - YES\n     - YES",
    "Code::\n  NO\n\nCode::\n\n> NO\n> NO\n\nYES\f\n\n.. figure:: a.png\n   :alt: NO\n\n   YES",
    "- YES\n" * 150 + "\nCode::\n\n" + "  NO\n\n" * 150 + ".. note::\n\n" + "   YES\n\n" * 150,
]
YES, NO = "It has been cut.", "it was sold"
CASES = [
    pytest.param(name, source, id=f"{name}-{number}")
    for name, sources in (("a.md", MARKDOWN), ("a.mdx", MDX), ("a.rst", RST))
    for number, source in enumerate(sources)
]


def filled(source):
    return source.replace("YES", YES).replace("NO", NO).replace(f"!{NO}TE", "!NOTE")


@pytest.mark.parametrize(("name", "source"), CASES)
def test_the_prose_is_found_in_its_place(groups, write, name, source):
    source = filled(source)
    places = [found.start() for found in re.finditer("has been cut", source)]
    found = groups(write(name, source), keys=("lemma", "start", "line"))
    assert [row for row in found if row[0] in ("cut", "sell")] == [
        ("cut", place, source.count("\n", 0, place) + 1) for place in places
    ]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.md", "!!! note\n    It has not\n    been mended."),
        ("a.md", "It has [not]{.red} {% if a %}been{% endif %} ==mended== [@ann, p. 3]."),
        ("a.md", "- [x] {{ site.name }} has :smile: not been mended."),
        ("a.md", "<p>It has <em>not</em><br>been *mended*</p>"),
        ("a.md", "It has<sup>[2](#b)</sup> not<sup>1</sup> been^3^ mended."),
        ("a.md", 'It has <span class="pagenum">[4]</span>not [5]{.pagenum} been mended.'),
        ("a.md", "> It has not been men-\n> ded."),
        ("a.Rmd", "It has \\emph{not} been [[mended]]."),
        ("a.mdx", "<p>\n  It has{' '}\n  <b>\n    not\n  </b>{\" \"}\n  been mended.\n</p>"),
        ("a.rst.txt", "It has not been mended.\n\n.. it was sold"),
        ("a.Rmd", "`r name` has not\\index{net} been mended."),
        ("a.qmd", "$x_1$ has {emphasis}`not` been mended."),
        ("a.mdx", "<A>\n      {a.b} has <B c={1}>not</B>\n      been mended.\n</A>"),
        ("a.rst", ".. note:: :class:`Net` has **not**\n   been [1]_ mended_."),
        ("a.rst", "|name| has `not been <http://a.example>`__ men\\ ded."),
        ("a.rst", ":It has not: It has not\n\tbeen\tmended."),
        ("a.rst", "+-+-------------+\n|a| It has not  |\n| | been mended |\n+-+-------------+"),
        ("a.txt", "Nets\n====\n\n.. code:: c\n\n   it was sold\n\nIt has not been mended."),
    ],
)
def test_markup_does_not_break_a_group(chains, write, name, source):
    assert chains(write(name, source)) == ["mend present perfect passive negated"]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.md", ":::note\nSo it has\n:::\nSold out!"),
        ("a.md", "<td>So it has</td><td>Sold out!</td>"),
        ("a.mdx", "<Tab>So it has</Tab>\n<Tab>Sold out!</Tab>"),
        ("a.rst", "========= =====\nSo it has Sold!\n========= ====="),
    ],
)
def test_blocks_are_kept_apart(groups, write, name, source):
    assert groups(write(name, source))[0] == "has"


@pytest.mark.parametrize(
    ("name", "source", "warning"),
    [
        ("a.rst", "+---+\n|a|\n+---+\n", "malformed table; skipped"),
        ("a.rst", "+-+-+\n|a|b|\n|c|d|\n+-+-+\n", ":5: cells wrap side by side"),
        ("a.rst", "+-" * 600 + "+\n" + "|a" * 600 + "|\n" + "+-" * 600 + "+", ":3: a table of"),
        ("a.rst", "- " * 500 + "a", ":3: blocks are nested too deeply"),
        ("a.md", "> " * 500 + "a", ":3: blocks are nested too deeply"),
        ("a.mdx", ": " * 500 + "a", ":3: blocks are nested too deeply"),
    ],
)
def test_what_is_not_read_well_is_named(groups, write, name, source, warning):
    assert groups(write(name, f"{YES}\n\n{source}"), warning=warning) == ["has been cut"]


def test_docutils_reads_nothing_else_and_is_left_as_it_was(groups, write):
    def registries():
        return dict(directives._directives), dict(roles._roles), [*states.RSTState.nested_sm_cache]

    other, before = write("b.rst", NO), registries()
    source = (
        f".. include:: {other}\n.. raw:: html\n   :file: {other}\n.. csv-table::\n"
        f"   :file: {other}\n.. |a| include:: {other}\n.. role:: b\n.. default-role:: b\n\n"
        f"- :b:`c` :emphasis:`{YES}` *d"
    )
    assert groups(write("a.rst", source)) == ["has been cut"]
    assert registries() == before


def test_shuffled_markup_keeps_its_length_and_its_letters():
    lots = random.Random(1)
    short = [source for source in MARKDOWN + MDX + RST if len(source) < 500]
    pieces = [piece for source in short for piece in re.findall(r"\s+|\S+", source)]
    for _ in range(300):
        starts = (lots.randrange(len(pieces)) for _ in range(8))
        source = "".join("".join(pieces[start : start + lots.randint(1, 9)]) for start in starts)
        for prose in (
            markdown.prose_of(source, lambda *_: None, is_mdx=lots.random() < 0.5),
            rst.prose_of(source, lambda *_: None),
        ):
            pairs = zip(prose, source, strict=True)
            assert all(shown == written for shown, written in pairs if shown.isalnum()), source


@pytest.mark.parametrize("name", ["a.ipynb", "a"])
def test_a_notebook(groups, write, name):
    cells = [
        {"cell_type": "code", "source": [f"# {NO}"], "outputs": [{"text": NO}]},
        {"cell_type": "markdown", "id": "b", "source": [f"`{NO}`\n", "It *has*\n", "sunk."]},
        {"cell_type": "raw", "source": NO},
        {"cell_type": "markdown", "id": "d", "source": YES},
    ]
    path = write(name, json.dumps({"cells": cells, "nbformat": 4}, indent=1))
    assert groups(path, "--keep", "id", keys=("lemma", "line", "start", "id")) == [
        ("sink", 2, 18, "b"),
        ("cut", 4, 3, "d"),
    ]


def test_a_cell_may_start_with_a_rule(groups, write):
    sources = [f"---\ntitle: {NO}\n---", f"---\n## {YES}\n---"]
    cells = [{"cell_type": "markdown", "source": source} for source in sources]
    assert groups(write("a.ipynb", json.dumps({"cells": cells}))) == ["has been cut"]


@pytest.mark.parametrize(
    ("name", "source", "remedy"),
    [
        ("a.tex", "", "pandoc -f latex"),
        ("a.txt", "% a\n\n\\documentclass[a4]{book}\n", "pandoc -f latex"),
        ("a", "\\section*{Nets}\n", "pandoc -f latex"),
        ("a.txt", "\\input{macros}\n", "pandoc -f latex"),
        ("a.asc", "[[knots]]\n=== Knots\n", "asciidoctor"),
        ("a.Rd", "", "Rdconv"),
        ("a.po", "", "po2csv"),
        ("a.txt", "{10}{40}Oh|no\n", "ffmpeg"),
        ("a.adoc", "", "asciidoctor"),
        ("a.txt", "= Nets\nAnn\n\n== Knots\n", "asciidoctor"),
        ("a", "#+TITLE: Nets\n", "pandoc -f org"),
        ("a.textile", "", "pandoc -f textile"),
        ("a.wiki", "", "pandoc -f mediawiki"),
        ("a.1", '.\\" a\n.TH NET 1\n', "pandoc -f man"),
    ],
)
def test_other_markup_is_refused(cli, groups, write, name, source, remedy):
    path = write(name, f"{source}\n{YES}")
    result = cli("lemmatize", path)
    assert result.exit_code == 1 and remedy in result.stderr
    assert groups(path, "--input-format", "text")[-1] == "has been cut"


@pytest.mark.parametrize(
    "source",
    [
        "Type \\documentclass{book} first.\n",
        "= Nets =\n\n== Knots ==\n",
        "Nets\n====\n\n.. and so on::\n",
        "From: Ann\nTo: Bob\nSubject: Nets\n",
        "From here on, 10:30.\n",
    ],
)
def test_text_that_resembles_markup_is_text(groups, write, source):
    source += f"\n  {YES}"
    found = groups(write("a.txt", source), keys=("lemma", "start"))
    assert found[-1] == ("cut", source.index("has been"))
