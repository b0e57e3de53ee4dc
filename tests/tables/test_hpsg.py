import pytest
from tdl_types import check_types

from vaux.tables import Tables

HEAD = "SYNSEM.CAT.HEAD"


@pytest.fixture
def lexicon(folder, write, tmp_path):
    """With a resulting state, whose verb has a form as a realization does."""
    write("lg/verbs/V_4.lgt.csv", "<ENT>V;N0 être Vpp;[extrap];Aux =: avoir\nnavrer;+;+;+\n")
    Tables(folder).convert("hpsg", tmp_path / "lexicon.tdl")
    return tmp_path / "lexicon.tdl"


def test_the_instances_are_well_typed(lexicon):
    assert check_types(lexicon) == (9, {})
    assert '[ NAME "form", VALUES < "past_participle" > ]' in lexicon.read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('VOICE "active"', 'FORM "past_participle"', f"{HEAD}: FORM is not appropriate to verb"),
        ('VOICE "active"', 'TENSE "past"', f"{HEAD}: TENSE is not appropriate to verb"),
        ('VOICE "active"', 'VOICE < "active" >', "cons and string do not unify"),
        ('AUX < "avoir" >', 'AUX "avoir"', "list and string do not unify"),
        ("np & [", "noun & [", "noun is not a type"),
        ("np & [", "np & cp & [", "cp and np do not unify"),
        ("np & [", 'np & [ SORT "idea" ] & [', "two strings do not unify"),
        ("ARG0 #n0", 'ARG0 #n0 & "x"', "index and string do not unify"),
        (", ARG0 #n0", "", "#n0 is shared with nothing"),
        ("navrer_4_1_1 :=", "navrer_4_1_0 :=", "a name is defined twice"),
    ],
)
def test_the_check_finds_a_fault(lexicon, old, new, fault):
    lexicon.write_text(lexicon.read_text("utf-8").replace(old, new), "utf-8")
    assert any(fault in found for found in check_types(lexicon)[1])


def test_instances_from_the_ladl_tables_are_well_typed(ladl_sample, tmp_path):
    ladl_sample.convert("hpsg", tmp_path / "lexicon.tdl")
    instances, faults = check_types(tmp_path / "lexicon.tdl")
    assert instances > len(ladl_sample.entries) >= 67
    assert faults == {}
