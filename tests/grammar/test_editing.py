"""A user's files compile only what they change, to the same result, and say what has no effect."""

import pytest

import vaux
from vaux.grammar import units
from vaux.grammar.automata import Automaton, minimize
from vaux.grammar.compiler import Compilation
from vaux.language import Language
from vaux.lexicon import forms
from vaux.lexicon.sections import read_sections
from vaux.sources import Additions, Source, with_shipped

EDITS = [
    ("cs", "graph Mine = (to <N>)/:it <VG>", ""),
    ("cs", "extend graph Gap = hm\nreplace graph Li = hm", "[list Modal]\nzkusit\n"),
    ("cs", "graph Later = Doubtful\ngraph Doubtful = hm", "[remove list Modal]\nmuset\n"),
    ("fr", "remove graph Ins", ""),
    ("fr", "values n = P", "[extend list Copula]\ntomber\n[list VModal]\ntenter\n"),
    ("cs", "", "[contractions]\na by\n"),
    ("en", "extend graph Negation = hardly", "[words verb]\nzorb\n[list VAsp]\nzorb : to V\n"),
]


def sources(lang, grammar="", lexicon=""):
    files = [(Source("my", text.encode()),) * bool(text) for text in (grammar, lexicon)]
    return with_shipped(Additions(lang, *files))


def behaviour(compilation):
    """Each graph as a minimal automaton, with its lists and contexts written out."""

    def described(unit):
        labels = []
        for leaf, number in zip(unit.leaves, unit.callees, strict=True):
            is_nameless = number is not None and not leaf.label.value.name
            value = described(compilation.units[number]) if is_nameless else leaf.label.value
            labels.append(leaf.label._replace(value=value))
        finals, arcs = unit.automaton
        arcs = tuple(tuple(map(tuple, leaving)) for leaving in arcs)
        return labels, minimize(Automaton(tuple(finals), arcs))

    return {unit.callee: described(unit) for unit in compilation.units if unit.callee.name}


@pytest.mark.parametrize(("lang", "grammar", "lexicon"), EDITS)
def test_reusing_the_shipped_units_changes_no_program(lang, grammar, lexicon):
    edited = sources(lang, grammar, lexicon)
    lexicon = Language(edited).lexicon
    reusing = Compilation(edited, lexicon, reuses=True)
    assert behaviour(reusing) == behaviour(Compilation(edited, lexicon))


def test_only_what_changed_is_compiled(english, monkeypatch):
    compiled, compile_unit = [], units._unit
    monkeypatch.setattr(units, "_unit", lambda *a: compiled.append(a[0].name) or compile_unit(*a))
    edited = sources("en", "graph Mine = Insert dog\nextend graph Date = someday")
    Compilation(edited, Language(edited).lexicon, reuses=True)
    assert set(compiled) - {""} == {"Mine", "Date"} and len(compiled) < 30


def test_an_edit_imports_no_slow_library(english, python, write):
    grammar = write("a.grammar", "extend graph Insert = erm")
    code = f"import sys, vaux; vaux.Lemmatizer(grammars={grammar!r}); print(*sys.modules)"
    assert {"pyformlang", "networkx"}.isdisjoint(python(code).split())


def test_a_mistake_that_shows_in_a_shipped_graph_has_its_place(write):
    with pytest.raises(
        vaux.VauxError, match=r"\w\.grammar:\d+:\d+: (left recursion|centre|a cont)"
    ):
        vaux.Lemmatizer(grammars=write("a.grammar", "extend graph Insert = VAUX"))


def test_words_are_laid_over_the_dictionary(monkeypatch):
    words = "[words verb]\nzorb\ndog\nshine\n[forms]\nzorbeth zorb.V:P3s\nleft N:p\n"
    sections = read_sections(sources("en", lexicon=words).lexicons)
    laid = forms.load_forms(sections)
    monkeypatch.setattr(forms, "is_shipped", lambda file: False)
    whole = forms.load_forms(sections)
    assert len(laid.recipes) > len(whole.recipes)  # so these are two ways
    assert {f: set(readings) for f, readings in laid.items()} == {
        f: set(readings) for f, readings in whole.items()
    }
    for lemma in ("zorb", "dog", "left"):
        assert sorted(laid.of_lemma(lemma)) == sorted(whole.of_lemma(lemma))


def test_an_added_word_is_found_without_its_accents(write):
    czech = vaux.Lemmatizer("cs", lexicons=write("a.lexicon", "[words dělat]\nžbrkat\n"))
    assert [group.lemma for group in czech.lemmatize("Dnes uz nezbrkam.")] == ["žbrkat"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.lexicon",
            "[rare]\nwalks V",
            "a.lexicon:2:1: this has no effect: the readings of 'walks'",
        ),
        ("a.lexicon", "[rare]\nzorbs zorb.V", "'zorbs' is not listed"),
        ("a.lexicon", "[rare]\neats eat.V", "it would leave 'eats' no reading"),
        ("a.lexicon", "[list Vmod]\ndare", "a.lexicon:1: no graph uses the list Vmod"),
        ("a.lexicon", "[list VPath]\ndare", "[extend list VPath] would add to the shipped one"),
        ("a.grammar", "graph Mine = dog", "a.grammar:1: this file has no effect"),
    ],
)
def test_what_has_no_effect_gets_a_message(cli, write, name, content, message):
    for _ in range(2):  # compiled, and then from the store
        result = cli("lemmatize", "-t", "Go.", f"--{name[2:]}", write(name, content))
        [line] = result.stderr.splitlines()
        assert message in line and result.exit_code == 0


def test_a_rare_reading_is_dropped(cli, write):
    lexicon = write("a.lexicon", "[rare]\nSaw see.V")
    result = cli("lemmatize", "-t", "We saw it.", "-f", "lemmas", "--lexicon", lexicon)
    assert result.output == "We saw it.\n"


def test_a_folder_names_the_files_that_are_not_read(cli, write, tmp_path):
    write("a.grammar", "extend graph Insert = @Mine")
    write("a.lexicon", "[list Mine]\nerm")
    first, second, *_ = cli("lemmatize", "-t", "Go.", "--grammar", tmp_path).stderr.splitlines()
    assert "a.lexicon is not read; give its folder to --lexicon" in first
    assert "unknown list Mine" in second
    assert not cli("lemmatize", "-t", "Go.", "--grammar", tmp_path, "--lexicon", tmp_path).stderr
    with pytest.warns(UserWarning, match="a.grammar is not read"):
        vaux.Lemmatizer(lexicons=tmp_path)
