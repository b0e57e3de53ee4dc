"""Both engines do what tests/support/specification says, on random grammars and sentences."""

import functools
import importlib.util
from collections import Counter

import pytest
import random_grammars as toy
from hypothesis import Phase, given, note, settings
from hypothesis import strategies as st
from specification import matching, steps
from specification import reading as reads

import vaux
from vaux.errors import SourceError
from vaux.grammar.parser import parse_grammar
from vaux.lexicon.lexicon import load_lexicon
from vaux.sources import Source

ENGINES = ["python", "core"] if importlib.util.find_spec("vaux._core") else ["python"]

# A verb's predicate is made to show its words in the roles that no other attribute has.
IN_PREDICATE = ["verb", "reflexive", "particle", "complement", "entry"]
NAMES = "[names predicate]\notherwise -> {form} / {clitic} / {particle} / {complement} / {entry}\n"
LEXICON = Source("toy.lexicon", (toy.LEXICON + toy.MAIN_GRAPHS + NAMES).encode())

EVEN = (0,) * len(toy.TAGS)  # a tagger that ranks every reading first
MOST_EFFORT = 1500  # parts of graphs that are tried on one sentence

OF_GROUP = ["lemma", "tense", "verb_form", "modal", "person", "question", "voice", "negated"]
OF_GROUP += ["reflexive", "perfect", "progressive"]
OF_VERB = ["lemma", "role", "voice", "negated", "reflexive", "perfect", "progressive"]


class Language:
    """The toy language with one grammar and one tagger, for the specification and the engines."""

    def __init__(self, folder, grammar, unlikelihoods=EVEN):
        source = Source("toy.grammar", grammar.encode())
        self.lexicon = load_lexicon((LEXICON,))
        self.graphs = steps.Graphs(parse_grammar([source]), self.lexicon)
        self.graphs.spelled = functools.cache(self.graphs.spelled)  # which halves the run time
        self.unlikelihoods = dict(zip(toy.TAGS, unlikelihoods, strict=True))
        for name, content in (LEXICON, toy.tagger(unlikelihoods)):
            (folder / name).write_bytes(content)
        self.lemmatizers = {}
        for engine in ENGINES:
            with pytest.MonkeyPatch.context() as patch:
                patch.setenv("VAUX_ENGINE", engine)
                self.lemmatizers[engine] = vaux.Lemmatizer("toy", grammars=source, lexicons=folder)

    def token(self, form):
        """With the levels that the table of ranks in docs/notation.md gives its readings."""
        readings = self.lexicon.dictionary.likely(form)
        first = min(readings, key=lambda reading: self.unlikelihoods[str(reading.tag)]).tag

        def level(tag):
            distance = self.unlikelihoods[str(tag)] - self.unlikelihoods[str(first)]
            is_other_form = tag.category == first.category == "V" and tag.traits == first.traits
            return (distance > 0) + (distance > 2) + (distance > 4 and not is_other_form)

        return matching.Token(form, {reading: level(reading.tag) for reading in readings})


@pytest.fixture
def language(tmp_path):
    return functools.partial(Language, tmp_path)


class TooManyPathsError(Exception):
    pass


class Sentence(matching.Sentence):
    """It stands at some offset in a text, and notes in `seen` what its matches were like."""

    def __init__(self, language, forms, origin):
        super().__init__(language.graphs, map(language.token, forms))
        self.origin, self.seen, self.effort = origin, set(), 0

    def offsets(self, positions):
        return [self.origin + 2 * (at - 1) for at in positions]  # each word is one character

    def paths(self, *arguments):
        self.effort += 1
        if self.effort > MOST_EFFORT:
            raise TooManyPathsError
        return super().paths(*arguments)

    def winner(self, paths):
        winner = super().winner(paths)
        words, effects = steps.only("word", winner), effects_of(winner)
        for rival in paths:
            if len(steps.only("word", rival)) == len(words) and effects_of(rival) != effects:
                self.seen.add(f"won by {advantage(winner, rival)}")
        self.seen.update(step.kind for step in winner)
        self.seen.update(f"/{role}" for word in words for role in word.roles)
        if any(word.at in self.taken for word in words):
            self.seen.add("gap over a match")
        if len(steps.only("call", winner)) > 1:  # the first is the main graph's
            self.seen.add("subgraph")
        return winner


def effects_of(path):
    roles = [word.roles for word in steps.only("word", path)]
    return roles, [item for step in path for item in reads.said_by(step)]


def advantage(winner, rival):
    if matching.priority(winner) != matching.priority(rival):
        return "priority"
    if matching.cost(winner) == matching.cost(rival):
        return "order"
    are_alike = matching.cost(steps.only("word", winner)) == matching.cost(
        steps.only("word", rival)
    )
    return "outputs' costs" if are_alike else "readings' costs"


def specified_group(sentence, group):
    def shown(verb):
        def offsets(role):
            return sentence.offsets(word.at for word in reads.having(role, words))

        def forms(role):
            return [sentence.tokens[word.at].form for word in reads.having(role, words)]

        words, [start] = verb["words"], sentence.offsets([verb["at"]])
        everything = sentence.offsets(word.at for word in words)
        chunk = [at for at in everything if at == start or at not in offsets("complement")]
        return {name: verb[name] for name in OF_VERB} | {
            "start": start,
            "auxiliaries": offsets("auxiliary"),
            "predicate": list(map(forms, IN_PREDICATE)),
            "chunk": (chunk[0], chunk[-1]),
        }

    words = sorted(word.at for verb in group["verbs"] for word in verb["words"])
    return {name: ({"question": False} | group).get(name) for name in OF_GROUP} | {
        "tokens": sentence.offsets(words),
        "inserts": sentence.offsets(group["inserts"]),
        "verbs": list(map(shown, group["verbs"])),
        "graphs": group["graphs"],
        "captures": specified_captures(sentence, group["captures"]),
    }


def specified_captures(sentence, captures):
    parts = {}
    for name, words in captures:
        lemmas = tuple(reads.reading(word).lemma for word in words)
        parts.setdefault(name, []).append((sentence.offsets([words[0].at])[0], lemmas))
    return parts


def found_captures(result):
    taken = ((name, parts) for name, parts in result.captures.items() if parts)
    return {name: [(part.start, part.lemmas) for part in parts] for name, parts in taken}


def found_group(group):
    def shown(verb, chunk):
        return {name: getattr(verb, name) for name in OF_VERB} | {
            "start": verb.token.start,
            "auxiliaries": [token.start for token in verb.auxiliaries],
            "predicate": [part.split() for part in verb.predicate.split("/")],
            "chunk": (chunk.start, chunk.end - 1),
        }

    return {name: getattr(group, name) for name in OF_GROUP} | {
        "tokens": [token.start for token in group.tokens],
        "inserts": [token.start for token in group.inserts],
        "verbs": list(map(shown, group.verbs, group.chunks)),
        "graphs": group.graphs,
        "captures": found_captures(group),
    }


def specified_match(sentence, path):
    """Its start and lemmas, those of its captures, and its words with the outputs among them."""

    def part(words):
        lemmas = tuple(reads.reading(word).lemma for word in words)
        return sentence.offsets([words[0].at])[0], lemmas

    captures, merged = {}, ""
    for name, words in reads.captures(path):
        captures.setdefault(name, []).append(part(words))
    for step in path:
        merged += sentence.tokens[step.at].form * (step.kind == "word")
        merged += "".join(value for name, value in reads.said_by(step) if name == "text")
    return part(steps.only("word", path)), captures, merged


def found_match(match):
    named = ((name, parts) for name, parts in match.captures.items() if parts)
    captures = {name: [(part.start, part.lemmas) for part in parts] for name, parts in named}
    return (match.start, match.lemmas), captures, match.merged.replace(" ", "")


def specified(language, forms, origin):
    """The groups of a sentence, the matches of Main alone, and what the case was like."""
    first, second = (Sentence(language, forms, origin) for _ in range(2))
    groups = [specified_group(first, group) for group in reads.groups(first, language.lexicon)]
    matches = [specified_match(second, path) for path in second.matches("Main")]
    return groups, matches, first.seen | {"chain" for group in groups if len(group["verbs"]) > 1}


def compare(language, sentences):
    """Gives what each sentence was like. One that has too many paths loses its second half."""
    text, groups, matches, cases = "", [], [], []
    for forms in sentences:
        cases.append(set())
        while forms:
            try:
                more_groups, more_matches, seen = specified(language, forms, len(text))
            except TooManyPathsError:
                forms, cases[-1] = forms[: len(forms) // 2], {"shortened"}
                continue
            groups += more_groups
            matches += more_matches
            cases[-1] |= seen
            text += " ".join(forms) + "\n\n"
            break
    for engine, lemmatizer in language.lemmatizers.items():
        assert list(map(found_match, lemmatizer.locate("Main", text))) == matches, (engine, text)
        assert list(map(found_group, lemmatizer.lemmatize(text))) == groups, (engine, text)
    return cases


# At least so many sentences in a hundred must have a match with each of these.
LEAST_SHARES = {
    "word": 90,
    "/verb": 50,
    "/inflection": 35,
    "chain": 8,
    "subgraph": 20,
    "won by order": 25,
    "won by readings' costs": 20,
    "won by outputs' costs": 1,
    "won by priority": 1,
    "/gap": 15,
    "gap over a match": 5,
    "output": 20,
    "context": 10,
    "open": 8,
    "/insert": 4,
    "/entry": 2,
    "/verb.2": 2,
    "/reflexive.9": 2,
}


def test_on_random_grammars(language):
    cases = []

    @settings(max_examples=280, phases=[Phase.generate])  # a seed cannot be shrunk
    @given(st.randoms(use_true_random=True))
    def check(lots):
        grammar, unlikelihoods = toy.Writer(lots).grammar(), toy.random_unlikelihoods(lots)
        note(f"{grammar}{unlikelihoods=}")
        sentences = [toy.random_sentence(lots, 6) for _ in range(5)]
        cases.extend(compare(language(grammar, unlikelihoods), sentences))

    check()
    counts = Counter(trait for seen in cases for trait in seen)
    shares = {trait: 100 * counts[trait] / len(cases) for trait in [*LEAST_SHARES, "shortened"]}
    assert {trait: shares[trait] for trait, n in LEAST_SHARES.items() if shares[trait] < n} == {}
    assert shares["shortened"] < 20


# Cases that chance would seldom come upon.


def merged(language, text):
    """What Main finds by itself, which must be the same on each engine."""
    found = (lemmatizer.locate("Main", text) for lemmatizer in language.lemmatizers.values())
    [distinct] = {"; ".join(match.merged for match in matches) for matches in found}
    return distinct


def main(expression, more=""):
    return f"graph Main = {expression}\ngraph Rest = <V>/verb\n{more}"


@pytest.mark.parametrize(
    ("grammar", "text", "expected"),
    [
        (main('<N> {"1"} | <V> {"2"}'), "a", "a1"),
        (main('<V> c | <N> {"1"} | <V> {"2"}'), "a", "a2"),
        (main('<V>/verb c | <N> {"1"} | <V> {"2"}'), "a", "a1"),
        (main('<V> {"1"} | b'), "b", "b1"),
        (main('a | <V> {"1"} | b'), "b", "b"),
        (main('a | <V> {"1"} | b/verb'), "b", "b1"),
        (main('a (<E> | {"1"})'), "a", "a1"),
        (main('Sub {"1"} b?', "graph Sub = a | a b"), "a b", "a b1"),
        (main('(a | a b) {"1"} b?'), "a b", "a b1"),
        (main('a {"1"}? b | a b {"2"}'), "a b", "a 1b"),
        (main('a {"1"} | a ({"2" priority=1} <E>)/gap'), "a", "a"),
        (main('a <TOKEN>/gap c | b <TOKEN>/gap d {"1"}'), "a b c d", "a b c; b c d1"),
        (main("b | [after <a.GROUP>] c | [after <c.GROUP>] d"), "b c\n\nb d", "b; c; b; d"),
        (main("b | [after <d.GROUP>] c"), "b c", "b"),
    ],
)
def test_the_fine_print(language, grammar, text, expected):
    assert merged(language(grammar), text) == expected
    compare(language(grammar), [sentence.split() for sentence in text.split("\n\n")])


@pytest.mark.parametrize(("distance", "cost"), [(1, 1), (2, 1), (3, 2), (4, 2), (5, 4)])
def test_what_a_reading_costs_against_an_output(language, distance, cost):
    nouns_later = tuple(distance * (tag == "N") for tag in toy.TAGS)
    for rival, expected in [(cost - 1, "av"), (cost, "an")]:
        toy_language = language(main(f'<N any> {{"n"}} | <V> {{"v" cost={rival}}}'), nouns_later)
        assert merged(toy_language, "a") == expected
        compare(toy_language, ["a"])


def test_a_number_between_two_verbs_stands_for_the_first(language):
    compare(language(main("a/verb.1 b/reflexive.2 c/verb.3")), ["abc"])


def test_a_negated_mask_cannot_name_both_words_and_a_group(language):
    with pytest.raises(SourceError, match="<!GROUP> and"):
        language(main("[after <!a.GROUP>] b"))


def test_a_word_of_an_earlier_match_has_its_best_lemma(language):
    nouns_first = tuple(int(tag != "N") for tag in toy.TAGS)
    compare(language(main("a <TOKEN>/gap b | c <GROUP>/gap"), nouns_first), ["acb"])


# What the specification leaves out of "Which match wins".


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ('{"1"}* a b', "a b"),
        ('{"1" priority=1}* a b', "a b"),
        ('{"1"}+ a b', "1a b"),
        ('{"1"}? {"1"}* a b', "a b"),
        ('({"1"} | a)* b', "a b"),
        ('({"1"} a?)* b', "1a 1b"),
    ],
)
def test_no_path_returns_to_a_state_without_taking_a_word(language, expression, expected):
    assert merged(language(main(expression)), "a b") == expected


@pytest.mark.parametrize(("length", "is_found"), [(3, True), (15, False)])
def test_a_long_failure_is_not_tried_again(language, length, is_found):
    grammar = main("a | (a | b) (b | c)* [after <GROUP> b c*] d")
    assert merged(language(grammar), f"a b {'c ' * length}d").endswith("d") == is_found
