import io
import json
import re

import pytest
from lxml import etree

import vaux
from vaux.tables import Tables
from vaux.tables.structures import Clash, unify


def converted(tables, to):
    output = io.StringIO()
    tables.convert(to, output)
    return output.getvalue()


def by_heading(tables, table, verb):
    entry = next(e for e in tables.entries if (e.table, e.verb) == (table, verb))
    return {
        construction["heading"]: construction for construction in entry.to_dict()["constructions"]
    }


def test_unification():
    nouns = {"head": [{"cat": "np", "sort": "hum"}, {"cat": "np", "sort": "abs"}, {"cat": "cp"}]}
    assert unify(
        nouns, {"head": [{"cat": "np", "sort": frozenset(["hum", "pc"])}], "prep": "à"}
    ) == {
        "head": [{"cat": "np", "sort": "hum"}],
        "prep": "à",
    }
    with pytest.raises(Clash):
        unify(nouns, {"head": [{"cat": "vp"}]})


def test_headings_have_a_kind_and_their_references(tables):
    found = {h.text: (h.kind, h.reference, h.constituent) for h in tables.headings["36DT"]}
    base = "N0 V N1 Prép N2"
    assert found[base] == ("construction", None, None)
    assert found["N1 =: N-hum"] == ("constituent", base, "1")
    assert found["Prép2 =: à"] == ("feature", base, "2")
    assert found["Prép N2hum = Ppv =: lui"] == ("construction", base, "2")


def test_a_transformation_inherits_what_unifies(tables):
    found = by_heading(tables, "36DT", "prêter")
    passive, clitic = found["[passif par]"], found["Prép N2hum = Ppv =: lui"]["compl2"]
    assert passive["subject"]["head"] == [{"cat": "np", "sort": "non_hum"}]
    assert [passive[name]["prep"] for name in ("compl1", "compl2")] == ["à", "par"]
    assert len(passive["compl1"]["head"]) == 2
    assert (clitic["clitic"], clitic["head"]) == ("lui", [{"cat": "np", "sort": "hum"}])


def test_the_unknown_and_the_not_understood_are_kept(tables, folder, cli):
    entries = {e["verb"]: e for e in json.loads(converted(tables, "json"))["entries"]}
    assert entries["grouiller"]["unknown"] == ["N0 V"]
    assert "N0 V" not in entries["grouiller"]["excluded"]
    assert entries["navrer"]["not_understood"] == ["zone grise"]
    assert "; not understood: zone grise" in converted(tables, "patr")
    assert cli("tables", "headings", "--tables", folder).stdout.splitlines() == [
        "table\theading\tkind\treference\tconstituent\t+ cells",
        "4\tzone grise\tnot understood\t\t\t1",
        "90.0% of 10 + cells are under a heading that is understood",
    ]


def test_xml_keeps_text_as_text(tables):
    root = etree.fromstring(converted(tables, "xml").encode())
    assert root.xpath("entry[@verb='navrer']/@example") == ['Que <Zoé> & "Luc" partent navre Ida']
    assert root.xpath("entry[1]/construction[1]//f[@name='prep']/vAlt/symbol/@value") == [
        "pour",
        "à",
    ]


def check_duality(tables, tmp_path):
    """What HPSG has and what TAG denies or doubts are together the family's constructions."""
    from delphin import tdl

    tables.convert("hpsg", tmp_path / "lexicon.tdl")
    holding = {}
    for kind, item, _ in tdl.iterparse(tmp_path / "lexicon.tdl"):
        if kind == "TypeDefinition" and item.supertypes == ["verb-lex"]:
            holding.setdefault(str(item["ENTRY"]), set()).add(str(item["CONSTRUCTION"]))
    checked = 0
    for block in converted(tables, "tag").split("\n\n")[1:]:
        if head := re.match(r"family \S+ = (.*);", block):
            features = dict(re.findall(r"(\[T_.*?\]) = (.*);", block))
            family = {head[1], *features.values()}
            continue
        denied = re.findall(r"\[T_.*?\]", block)
        others = {features[re.sub("=[-?]", "=+", text)] for text in denied}
        allowed = holding[block.split('"')[1]]
        assert allowed | others == family
        assert not allowed & others
        checked += 1
    assert checked == len(tables.entries)


def test_hpsg_and_tag_are_duals(tables, tmp_path):
    check_duality(tables, tmp_path)
    tag = converted(tables, "tag")
    assert "[T_no_N1=?]" in tag
    assert '"4_1" = f-S0VN1_4-a;' in tag
    assert '"4_2" = f-S0VN1_4-b;' in tag


def test_the_lexicon_gives_more_chains(tables, tmp_path):
    tables.convert("lexicon", tmp_path / "tables.lexicon")
    text = "Elle lanterne pour signer. Il se grouillait de partir."
    richer = vaux.Lemmatizer("fr", lexicons=tmp_path / "tables.lexicon")
    assert [len(group.verbs) for group in richer.lemmatize(text)] == [2, 2]
    assert [len(group.verbs) for group in vaux.lemmatize(text, "fr")][:2] == [1, 1]


def test_show(folder, cli):
    shown = cli("tables", "show", "se grouiller", "--tables", folder / "verbs").stdout
    assert shown.startswith("se grouiller  (table 1, entry 2)\n")
    assert "de + vp (form infinitive, control 0)" in shown
    assert "did you mean prêter" in cli("tables", "show", "preter", "--tables", folder).stderr


@pytest.mark.parametrize(
    ("text", "listed", "saturated"),
    [
        ("Il prête un livre à Zoé.", 1, 1),
        ("Il le lui prête.", 1, 1),
        ("Il prête un livre, à Zoé.", 1, 0),
        ("Il prête le livre de Zoé.", 1, 0),
        ("Il lui navre Zoé.", 1, 0),
        ("Ida est navrée par Zoé.", 1, 1),
        ("Il grouillait de partir.", 1, 0),
        ("Il se grouillait de partir.", 1, 1),
        ("Bonjour.", 0, 0),
    ],
)
def test_coverage_of_raw_text(tables, write, text, listed, saturated):
    coverage = tables.coverage(write("text.txt", text))
    assert (coverage.listed["finite"], coverage.saturated["finite"]) == (listed, saturated)


def test_coverage_of_trees(folder, write, cli):
    rows = ["1 Il il PRON 3 nsubj", "2 lui lui PRON 3 iobj", "3 prête prêter VERB 0 root",
            "4 tout tout PRON 3 obj", "5 dort dormir VERB 3 conj"]  # fmt: skip
    lines = (
        "\t".join([*cells[:4], "_", "_", *cells[4:], "_", "_"]) for cells in map(str.split, rows)
    )
    trees = write("trees.conllu", "\n".join(lines) + "\n\n")
    printed = cli("tables", "coverage", trees, "--tables", folder).stdout.splitlines()
    assert ["finite", "2", "1", "50.0", "1", "100.0"] in map(str.split, printed)
    assert printed[-1] == "commonest missing verbs: dormir 1"


def test_a_spreadsheet_reads_as_its_csv_does(folder, tables, tmp_path):
    pytest.importorskip("python_calamine")
    import openpyxl

    book = openpyxl.Workbook()
    for path in folder.rglob("*.csv"):
        sheet = book.create_sheet(path.name.partition(".")[0])
        for line in path.read_text("utf-8").strip("\f\n").split("\n"):
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(";")])
    book.save(tmp_path / "tables.xlsx")
    assert converted(Tables(tmp_path / "tables.xlsx"), "patr") == converted(tables, "patr")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            ";de;~;",
            ";de;oui;",
            r"row 3, column 5: expected \+, -, ~ or \? under 'N0 V', found 'oui'",
        ),
        (";de;~;", ";de;", "row 3, column 6: expected 6 cells, found 5"),
        ("lanterner", "", "row 2, column 3: expected a verb"),
        ("2;se", "1;se", "row 3, column 1: the identifier 1 is used twice"),
        (";Prép1;", ";;", "row 1, column 4: this column has no heading"),
        ("<ENT>V;", "verbe;", "row 1, column 1: no heading is <ENT>V"),
        (";grouiller", ';"grouiller', "row 3: a faulty quoted cell"),
    ],
)
def test_a_malformed_table(folder, old, new, message):
    path = folder / "verbs" / "V_1.lgt.csv"
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(vaux.VauxError, match=rf"V_1\.lgt\.csv: {message}"):
        Tables(folder)


def test_the_table_of_classes_is_needed(folder):
    (folder / "classes" / "tdt-verbes.csv").unlink()
    with pytest.raises(vaux.VauxError, match="table of classes"):
        Tables(folder)


def test_the_tables_are_loaded_only_when_used(python):
    assert (
        python("import sys, vaux; vaux.lemmatize('Go.'); print('vaux.tables' in sys.modules)")
        == "False\n"
    )


def test_every_entry_of_the_ladl_tables_converts(ladl):
    assert (len(ladl.headings), len(ladl.entries)) == (67, 13_872)
    assert converted(ladl, "tag").count("[xxx]") == 13_872
    pluses = [
        heading.kind
        for entry in ladl.entries
        for heading in ladl.headings[entry.table]
        if not heading.is_constant and entry.properties[heading.text] is True
    ]
    assert pluses.count("not understood") < 0.01 * len(pluses)


def test_the_papers_examples(ladl):
    buy = by_heading(ladl, "36DT", "acheter")
    assert buy["N0 V N1 Prép N2"]["compl2"]["prep"] == "à"
    assert buy["Prép N2hum = Ppv =: lui"]["compl2"]["head"] == [{"cat": "np", "sort": "hum"}]
    assert "N0 V N1 Loc N-hum" not in buy
    subject = by_heading(ladl, "4", "abattre")["N0 V N1"]["subject"]
    assert {head["cat"] for head in subject["head"]} == {"np", "cp", "vp"}
    [moving, *_] = by_heading(ladl, "38L", "abaisser").values()
    assert [moving[f"compl{n}"].get("role") for n in (1, 2, 3)] == [None, "source", "destination"]
    [ending, *_] = by_heading(ladl, "1", "achever").values()
    assert (ending["compl1"]["prep"], ending["compl1"]["head"][0]["cat"]) == ("de", "vp")


def test_duality_on_the_papers_tables(corpora, tmp_path):
    verbs = corpora / "lexicon-grammar" / "verbs"
    tables = Tables([verbs / f"V_{name}.lgt.csv" for name in ("1", "4", "36DT", "38L")])
    check_duality(tables, tmp_path)
    tag = converted(tables, "tag")
    assert "= f-N0VN1p2N2_36DT;\n    [xxx] = /acheter/, [yyy2] = /à/;" in tag
    assert "= f-S0VN1_4-a;\n    [xxx] = /abattre/;" in tag


def test_a_title_and_a_column_of_remarks(folder):
    path = folder / "verbs" / "V_1.lgt.csv"
    path.write_text("Table 1;;\n<ENT>V;N0 V;Remarks\noser;+;to check\n", "utf-8")
    assert Tables(folder).entries[0].properties["Remarks"] == ("to check",)


def test_coverage_of_a_given_text_with_joined_gerunds(cli, folder):
    result = cli("tables", "coverage", "--tables", folder, "-t", "Il part en ayant mangé et bu.")
    assert ["all", "3"] in [line.split()[:2] for line in result.stdout.splitlines()]


def test_a_conversion_never_replaces_a_table(tables, folder):
    table = next(folder.rglob("V_*"))
    with pytest.raises(vaux.VauxError, match="would replace an input"):
        tables.convert("json", table)


def test_headings_can_be_keys(tables):
    assert len(set(tables.headings["4"])) == len(tables.headings["4"])
