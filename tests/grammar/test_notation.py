import pytest

import vaux


def found(lemmatizer, text):
    return ["+".join(token.text for token in group.tokens) for group in lemmatizer.lemmatize(text)]


@pytest.mark.parametrize(
    ("body", "text", "expected"),
    [
        ("<V:K>/verb", "has left sleeps", ["left"]),
        ("<have>/verb", "has have left", ["has", "have"]),
        ("<V-aux:Pp:K>/verb", "have sleeps sleep left", ["sleep", "left"]),
        ('<"left|cut".V>/verb', "left cut sleeps", ["left", "cut"]),
        ("<!N|V> <V>/verb", "dog has just left", ["just+left"]),
        ("<CAPITALIZED> <V>/verb", "dog has Dog has", ["Dog+has"]),
        ("has <ADV>* <V:K>/verb", "has just not left", ["has+just+not+left"]),
        ("has <ADV>{1,2} <V:K>/verb", "has left has not cut has not not not cut", ["has+not+cut"]),
        ("has (not | <E>) left/verb", "HAS left", ["HAS+left"]),
        ("<@Motion:K>/verb", "left cut", ["left"]),
        ("<@Motion[at]>/verb", "left sleeps sleeps over", ["sleeps+over"]),
        ("<V-@Motion>/verb", "left sleeps", ["sleeps"]),
        ("[after dog] <V>/verb", "dog sleeps dogs sleep", ["sleeps"]),
        ("[not after <N> <ADV>*] <V:P>/verb", "dog just sleeps just has", ["has"]),
        ("<V>/verb [before <ADV>+ <BOUNDARY>]", "has not left just not", ["left"]),
        ("<V>/verb [not before dog]", "cut dog left", ["left"]),
        ("[after dog [before has]] <V>/verb", "dog has dog left", ["has"]),
        ("<V>/verb [before <N> [after dogs]]", "has dog left dogs", ["left"]),
        ("[after <BOUNDARY>] <V>/verb", "has left. Sleep cut", ["has", "Sleep"]),
        ("<V>/verb [also <N any>]", "has cut sleeps", ["cut"]),
        ("<V>/verb [not also <N any>]", "has cut sleeps", ["has", "sleeps"]),
        ("<V:K>/verb [also <V:P any> | left]", "left cut has", ["left", "cut"]),
        ("(has | left | cut)/verb [also <V:K>] [not also <V:P>]", "has left cut", ["left"]),
        ("<V>/verb [also Noun]\ngraph Noun = <N any> [also <V:K any>]", "has cut", ["cut"]),
        ("[after <V:P> [also <N any>]] <V>/verb", "has left cut sleeps", ["sleeps"]),
        ("has <TOKEN>* left/verb", "has cut. Dog left", []),
        (
            "has <TOKEN>*/gap left/verb | sleeps/verb",
            "has , dog sleeps , left",
            ["has+left", "sleeps"],
        ),
        ("has <N>/gap left/verb | <N>/gap? <V:K>/verb", "has cut left", ["has+left", "cut"]),
        ("dog/context sleep/context | <V>/verb", "dog sleep dogs sleep", ["sleep"]),
        ("has/verb | [after <GROUP>] <V>/verb", "left has cut dog left", ["has", "cut"]),
    ],
)
def test_patterns(toy, body, text, expected):
    assert found(toy(f"graph Main = {body}"), text) == expected


def test_variables_agree(toy):
    lemmatizer = toy("values n = s p\ngraph Main = <N:$n> <V:P$n>/verb")
    assert found(lemmatizer, "dog sleeps , dog have , dogs have") == ["dog+sleeps", "dogs+have"]


def test_templates_and_tail_recursion(toy):
    lemmatizer = toy(
        "graph Main = Chain(P)\ngraph Chain(form) = <V:$form>/verb {role=idiom} Chain(K)?"
    )
    [group] = lemmatizer.lemmatize("has left cut left")
    assert [(v.lemma, v.role) for v in group.verbs][-2:] == [("cut", "idiom"), ("leave", "main")]
    assert group.graphs == ("Main", "Chain")


def test_outputs_overrule_inflection(toy):
    grammar = "graph Main = <V+aux>/auxiliary/inflection not/negation <V:K>/verb {past perfect}"
    [group] = toy(grammar).lemmatize("has not left")
    assert (group.tense, group.number, group.perfect, group.negated) == (
        "past",
        "singular",
        True,
        True,
    )


def test_numbered_roles_free_the_word_order(toy):
    [group] = toy("graph Main = left/verb.2 has/auxiliary.1 cut/verb.1").lemmatize("left has cut")
    assert [(v.lemma, len(v.auxiliaries)) for v in group.verbs] == [("cut", 1), ("leave", 0)]


def test_ties_go_to_the_cheaper_then_to_the_earlier_path(toy):
    assert toy("graph Main = has/verb ({past} | {future})").lemmatize("has")[0].tense == "past"
    assert (
        toy("graph Main = has/verb ({past cost=1} | {future})").lemmatize("has")[0].tense
        == "future"
    )


def test_main_graphs_run_in_turn(toy):
    grammar = "graph First = left/verb\ngraph Second = <V>/verb [before <GROUP>]"
    assert found(toy(grammar, "[settings]\nmain = First Second"), "has left has cut") == [
        "has",
        "left",
    ]


@pytest.mark.parametrize(
    ("grammar", "place", "message"),
    [
        ("grahp Main = a", "1:1", "expected 'graph Name"),
        ("graph Main a", "1:1", "expected 'graph Name"),
        ("graph Main = (a | b", "1:20", r"expected \) to close the \( of line 1, column 14"),
        ("graph Main = a |", "1:17", "expected a word"),
        ("graph Main = a )", "1:16", "closes nothing"),
        ("graph Main = <V:K", "1:14", "expected > to close"),
        ("graph Main = a , b", "1:16", 'write ","'),
        ("graph Main = a\n   <VERB>", "2:5", "unknown category VERB"),
        ("graph Main = <V:K bset>", "1:19", "did you mean best"),
        ("graph Main = a/vreb", "1:15", "did you mean verb"),
        ("graph Main = a {perfcet}", "1:17", "did you mean perfect"),
        ("graph Main = a {tense=soon}", "1:17", "present, past, future"),
        ("graph Main = <@Motoin>", "1:14", "did you mean Motion"),
        ("graph Main = a Mian", "1:16", "unknown graph Mian; did you mean Main"),
        ("graph Main = a{3,2}", "1:15", "least ≤ most"),
        ("graph Main = <V:$x>", "1:14", r"unknown variable \$x"),
        ("graph Main = A\ngraph A(x) = $x", "1:14", r"expected A\(x\)"),
        ("graph Main = a\ngraph Main = b", "2:7", "already defined at .*:1:7"),
        ("graph Main = a?  A\ngraph A = {past} Main b", "1:18", "left recursion: Main → A → Main"),
        ("graph Main = a Main? b", "1:16", "centre embedding: Main → Main"),
        ("graph Main = a [before b Main]", "1:16", "a context depends on itself"),
        ("graph Main = (a b) [also c]", "1:15", "expected one word"),
        ("graph Main = a [also b?]", "1:22", "expected one word"),
        ("graph Main = [also a]", "1:14", "expected a word"),
        ("graph Main = a [also b", "1:23", "expected ] to close"),
        ("graph Main = a [also Main]", "1:22", "calls its own graph"),
        ("graph Main = a <BOUNDARY>", "1:16", "cannot take a boundary"),
        ("graph Main = (a|<N>)* a (a|<N>){14,14}", "1:7", "more than 4,000 states"),
        ("graph Main = ((a{99,99}){99,99}){99,99}", "1:7", "expands to more than"),
        ("graph Main = A(x)\ngraph A(v) = a A(x$v)", "2:16", "grow at every call"),
    ],
)
def test_mistakes_are_placed(toy, grammar, place, message):
    with pytest.raises(vaux.VauxError, match=rf"toy\.grammar:{place}: .*{message}"):
        toy(grammar)


def test_a_mistake_shows_its_line(toy):
    with pytest.raises(vaux.VauxError) as caught:
        toy("graph Main = has Nothing")
    assert str(caught.value).splitlines()[1:] == ["    graph Main = has Nothing", " " * 21 + "^"]


def test_calls_that_double_at_each_level_are_refused(toy):
    levels = "".join(f"graph G{n} = G{n + 1} G{n + 1} a\n" for n in range(30))
    with pytest.raises(vaux.VauxError, match="more than 1,000,000 copies"):
        toy(f"graph Main = G0\n{levels}graph G30 = a")
