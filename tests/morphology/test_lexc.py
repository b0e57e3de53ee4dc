import shutil
import subprocess

import pytest

import vaux

LEXICON = """\
[categories]
V
N
[codes]
W infinitive
P finite present
N
[markers]
ne V -> N
[forms]
dělat V:W
dělá dělat.V:P
nechat V:W
nechá nechat.V:P
volat V:W
volá volat.V:P
být V:W
jsou být.V:P
nebe N
10:0 N
"""
VERBS = ["dělat", "dělá", "nechat", "nechá", "volat", "volá", "být", "jsou"]
FORMS = [*VERBS, *(f"ne{form}" for form in VERBS), "nebe", "10:0"]


@pytest.fixture
def files(write):
    return write("toy.grammar", "graph Main = <V>/verb\n"), write("toy.lexicon", LEXICON)


@pytest.fixture
def lexc(cli, files):
    result = cli("lexc", "--lang", "toy", "--grammar", files[0], "--lexicon", files[1])
    assert result.exit_code == 0, result.output
    return result.stdout


def test_verbs_with_a_prefix_share_their_endings(lexc):
    """With a continuation class for each verb, HFST does not finish compiling Czech."""
    classes = dict(line.split()[:2] for line in lexc.splitlines() if line.endswith(" ;"))
    assert classes["dělat:děl"] == classes["volat:vol"] == classes["nechat:nech"]
    assert classes["00dělat:neděl"] == classes["00volat:nevol"] == classes["00nechat:nenech"]


@pytest.mark.skipif(not shutil.which("hfst-lexc"), reason="needs HFST")
def test_hfst_gives_the_same_analyses(lexc, files, write, tmp_path):
    def run(command, text=""):
        return subprocess.check_output(command.split(), cwd=tmp_path, input=text, encoding="utf-8")

    write("toy.lexc", lexc)
    run("hfst-lexc --quiet toy.lexc --output generator.hfst")
    run("hfst-invert generator.hfst --output analyzer.hfst")
    printed = run("hfst-lookup --quiet analyzer.hfst", "\n".join([*FORMS, "nenebe", ""]))
    theirs = {tuple(line.split("\t")[:2]) for line in printed.splitlines() if line}
    toy = vaux.Lemmatizer("toy", grammars=files[0], lexicons=files[1])
    ours = {(form, str(analysis)) for form in FORMS for analysis in toy.analyze(form)}
    assert len(ours) == len(FORMS)
    assert theirs == ours | {("nenebe", "nenebe+?")}
