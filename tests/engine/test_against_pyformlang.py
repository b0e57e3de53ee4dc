"""Random small grammars: the engine must find what an automaton built another way accepts."""

from itertools import count

from hypothesis import given, settings
from hypothesis import strategies as st
from pyformlang.finite_automaton import Epsilon, EpsilonNFA

from vaux.language import Language
from vaux.sources import Source, Sources

# A word's letters are its categories, so "ab" is ambiguous.
WORDS = ["a", "b", "c", "ab", "bc"]
FORMS = "".join(f"{word} {' '.join(word.upper())}\n" for word in WORDS)
LEXICON = Source("words", f"[categories]\nA\nB\nC\n[forms]\n{FORMS}".encode())
MASKS = {"<A>": "a", "<B>": "b", "<C>": "c", "<!A>": "bc", "<A|C>": "ac"}


def expressions(*calls):
    return st.recursive(
        st.sampled_from([*MASKS, "<E>", "{past}", *calls]),
        lambda inner: (
            st.tuples(st.sampled_from(" |"), inner, inner)
            | st.tuples(st.sampled_from(["*", "+", "?", "{1,2}", "{2,}"]), inner)
        ),
        max_leaves=7,
    )


def written(node):
    if isinstance(node, str):
        return node
    operator, *parts = node
    return f"({operator.join(map(written, parts))})" + operator * (len(parts) == 1)


def oracle(main, sub):
    """Thompson's construction, with Sub copied in and Loop as the iteration that it stands for."""
    automaton, states = EpsilonNFA(), count(2)
    graphs = {"Sub": sub, "Loop": (" ", ("*", (" ", "<A>", sub)), "<C>")}

    def build(node, start, end):
        inside, out = next(states), next(states)
        automaton.add_transitions([(start, Epsilon(), inside), (out, Epsilon(), end)])
        if node in graphs:
            build(graphs[node], inside, out)
        elif node in MASKS:
            readable = (word for word in WORDS if set(word) & set(MASKS[node]))
            automaton.add_transitions([(inside, word, out) for word in readable])
        elif isinstance(node, str):
            automaton.add_transition(inside, Epsilon(), out)
        elif node[0] == " ":
            middle = next(states)
            build(node[1], inside, middle)
            build(node[2], middle, out)
        elif node[0] in ("{1,2}", "{2,}"):
            build((" ", node[1], ("?" if node[0] == "{1,2}" else "+", node[1])), inside, out)
        else:
            for part in node[1:]:
                build(part, inside, out)
            if node[0] in "*?":
                automaton.add_transition(start, Epsilon(), end)
            if node[0] in "*+":
                automaton.add_transition(out, Epsilon(), inside)

    build(main, 0, 1)
    automaton.add_start_state(0)
    automaton.add_final_state(1)
    return automaton.to_deterministic().accepts


def longest_matches(words, is_match):
    matches, start = [], 0
    while start < len(words):
        end = max((e for e in range(start + 1, len(words) + 1) if is_match(start, e)), default=None)
        matches += [(start, end)] if end else []
        start = end or start + 1
    return matches


def engine_matches(main, sub, words):
    text = f"graph Main = {main}\ngraph Sub = {written(sub)}\ngraph Loop = <A> Sub Loop | <C>\n"
    language = Language(Sources("toy", (Source("grammar", text.encode()),), (LEXICON,), None))
    [analysis] = language.engine().read([" ".join(words)])
    paths = analysis.paths(language.program.runnable["Main"], [])
    return [(path.start - 1, path.start - 1 + len(path.tests)) for path in paths]


sentences = st.lists(st.sampled_from(WORDS), min_size=4, max_size=30)


@settings(max_examples=300)
@given(expressions("Sub", "Loop"), expressions(), sentences)
def test_leftmost_longest_matches(main, sub, words):
    accepts = oracle(main, sub)
    expected = longest_matches(words, lambda start, end: accepts(words[start:end]))
    assert engine_matches(written(main), sub, words) == expected


@settings(max_examples=200)
@given(
    expressions("Sub"), expressions(), expressions("Sub"), expressions(), st.booleans(), sentences
)
def test_contexts(left, main, right, sub, negated, words):
    before, inside, after = (oracle(node, sub) for node in (left, main, right))

    def is_match(start, end):
        return (
            inside(words[start:end])
            and any(before(words[first:start]) for first in range(start + 1)) != negated
            and any(after(words[end:last]) for last in range(end, len(words) + 1))
        )

    pattern = f"[{'not ' * negated}after {written(left)}] {written(main)} [before {written(right)}]"
    assert engine_matches(pattern, sub, words) == longest_matches(words, is_match)
