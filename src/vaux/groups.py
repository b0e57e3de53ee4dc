"""The results: verb groups, their verbs and their tokens."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import starmap
from typing import Any, NamedTuple

Span = tuple[int, int]  # of characters


@dataclass(frozen=True, slots=True)
class Token:
    """A word of the text: `source[start:end] == text`."""

    text: str
    start: int
    end: int

    def to_dict(self) -> dict[str, Any]:
        return {"text": self.text, "start": self.start, "end": self.end}


@dataclass(frozen=True, slots=True)
class Verb:
    """One verb of a chain, with its own tense and passive auxiliaries."""

    token: Token
    lemma: str
    auxiliaries: tuple[Token, ...]
    role: str
    voice: str
    negated: bool
    reflexive: bool
    perfect: bool
    progressive: bool
    aspect_class: str | None
    valency: tuple[str, ...] | None
    predicate: str = ""
    negation: tuple[Token, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "token": self.token.to_dict(),
            "lemma": self.lemma,
            "auxiliaries": [token.to_dict() for token in self.auxiliaries],
            "role": self.role,
            "voice": self.voice,
            "negated": self.negated,
            "reflexive": self.reflexive,
            "perfect": self.perfect,
            "progressive": self.progressive,
            "aspect_class": self.aspect_class,
            "valency": self.valency and list(self.valency),
            "predicate": self.predicate,
            "negation": [token.to_dict() for token in self.negation],
        }


@dataclass(frozen=True, slots=True)
class Chunk:
    """One verb of a chain, from its preposition, negation or clitic to its last word."""

    text: str
    start: int
    end: int
    label: str | None

    def to_dict(self) -> dict[str, Any]:
        return {"text": self.text, "start": self.start, "end": self.end, "label": self.label}


@dataclass(frozen=True, slots=True)
class Capture:
    """A named part of a match. It has one lemma for each word, or verb group taken whole."""

    text: str
    start: int
    end: int
    lemmas: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        own = {"text": self.text, "start": self.start, "end": self.end}
        return own | {"lemmas": list(self.lemmas)}


@dataclass(frozen=True, slots=True)
class Match:
    """What a graph run alone has found.

    `merged` is the text with the graph's outputs in it, and `replaced` is the outputs alone.
    `captures` has every name that the graph can capture, with the parts that it took here.
    """

    text: str
    start: int
    end: int
    merged: str
    replaced: str = field(default="", repr=False, compare=False)
    captures: dict[str, list[Capture]] = field(default_factory=dict, repr=False, compare=False)
    lemmas: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        captures = {name: [part.to_dict() for part in own] for name, own in self.captures.items()}
        plain = {name: getattr(self, name) for name in self.__slots__}
        return plain | {"captures": captures, "lemmas": list(self.lemmas)}


class Features(NamedTuple):
    """What many groups share."""

    tense: str | None = None
    mood: str | None = None
    verb_form: str | None = None
    modal: str | None = None
    perfect: bool = False
    progressive: bool = False
    voice: str = "active"
    reflexive: bool = False
    negated: bool = False
    question: bool = False
    polite: bool = False
    person: str | None = None
    number: str | None = None
    gender: str | None = None
    # These two only choose among the names of conjugations.
    series: str | None = None  # the language's own word for tenses that share all other features
    double: bool = False  # the auxiliary is itself compound: il a eu fini


SHOWN_FEATURES = Features._fields[:-2]


class Description(NamedTuple):
    """What the groups with the same words share. A number stands for one of a group's tokens."""

    predicate: str
    conjugation: str | None
    tag: str | None
    basis: str
    verbs: tuple[tuple[int, str, tuple[int, ...], tuple[Any, ...]], ...]  # the fields of a Verb
    chunks: tuple[tuple[int, int, str | None], ...]  # the first and last tokens, and the label
    graphs: tuple[str, ...]
    negations: tuple[tuple[int, ...], ...] = ()  # for each verb


class Details(NamedTuple):
    """What is worked out only when it is asked for."""

    text: str
    tokens: tuple[tuple[str, int, int], ...]
    inserts: tuple[tuple[str, int, int], ...]
    extent: Span  # of the group, and of any noun phrase matched with it
    description: Description
    shared_negation: tuple[tuple[str, int, int], ...] = ()  # a conjunct's, in an earlier group


class VerbGroup:
    """A verb with its auxiliaries, or a chain of such verbs with one subject."""

    __slots__ = ("_details", "_end", "_features", "_lemma", "_row", "_start")

    def __init__(
        self,
        start: int,
        end: int,
        lemma: str,
        features: Features,
        details: Details | Callable[[int], Details],
        row: int = 0,
    ) -> None:
        """Not public. `details` may be the function that gives them for a row."""
        self._start = start
        self._end = end
        self._lemma = lemma
        self._features = features
        self._details = details
        self._row = row

    def _more(self) -> Details:
        details = self._details
        if not isinstance(details, Details):
            details = self._details = details(self._row)
        return details

    @property
    def text(self) -> str:
        """The source from the group's first word to its last."""
        return self._more().text

    @property
    def start(self) -> int:
        """The offset of the first character, in code points."""
        return self._start

    @property
    def end(self) -> int:
        """The offset after the last character."""
        return self._end

    @property
    def lemma(self) -> str:
        """The last verb's dictionary form, in lower case."""
        return self._lemma

    @property
    def verbs(self) -> tuple[Verb, ...]:
        """The chain, governor first."""
        return self._verbs(self.tokens)

    def _verbs(self, tokens: tuple[Token, ...]) -> tuple[Verb, ...]:
        more, verbs = self._more(), []
        shared = tuple(starmap(Token, more.shared_negation))
        negations = iter(more.description.negations)
        for own, lemma, auxiliaries, rest in more.description.verbs:
            helpers = tuple([tokens[n] for n in auxiliaries])
            negators = shared + tuple([tokens[n] for n in next(negations, ())])
            verbs.append(Verb(tokens[own], lemma, helpers, *rest, negation=negators))  # type: ignore[misc]
            shared = ()
        return tuple(verbs)

    @property
    def chunks(self) -> tuple[Chunk, ...]:
        """For each verb of the chain, its own stretch of the text."""
        more, origin, chunks = self._more(), self._start, []
        for first, last, label in more.description.chunks:
            start, end = more.tokens[first][1], more.tokens[last][2]
            chunks.append(Chunk(more.text[start - origin : end - origin], start, end, label))
        return tuple(chunks)

    @property
    def predicate(self) -> str:
        """The citation form: *be fed*, *be tired*, *give up*."""
        return self._more().description.predicate

    @property
    def tense(self) -> str | None:
        """`present`, `past`, `future` or None."""
        return self._features.tense

    @property
    def mood(self) -> str | None:
        """`indicative`, `imperative`, `conditional`, `subjunctive` or None."""
        return self._features.mood

    @property
    def verb_form(self) -> str | None:
        """`finite`, `infinitive`, `gerund` or `participle`."""
        return self._features.verb_form

    @property
    def modal(self) -> str | None:
        """The lemma of the modal auxiliary, or None."""
        return self._features.modal

    @property
    def perfect(self) -> bool:
        return self._features.perfect

    @property
    def progressive(self) -> bool:
        return self._features.progressive

    @property
    def question(self) -> bool:
        """Whether this is the inverted verb of a direct question."""
        return self._features.question

    @property
    def polite(self) -> bool:
        """Whether a plural auxiliary addresses one person."""
        return self._features.polite

    @property
    def voice(self) -> str:
        """The last verb's: `active` or `passive`."""
        return self._features.voice

    @property
    def reflexive(self) -> bool:
        """Whether the last verb has a reflexive clitic."""
        return self._features.reflexive

    @property
    def negated(self) -> bool:
        """Whether any verb of the chain is negated."""
        return self._features.negated

    @property
    def conjugation(self) -> str | None:
        """The school name, such as *present perfect progressive*."""
        return self._more().description.conjugation

    @property
    def person(self) -> str | None:
        """`1`, `2`, `3`, or None where the verb does not show it."""
        return self._features.person

    @property
    def number(self) -> str | None:
        """`singular`, `plural` or None."""
        return self._features.number

    @property
    def gender(self) -> str | None:
        """`masculine`, `feminine`, `neuter` or None."""
        return self._features.gender

    @property
    def tag(self) -> str | None:
        """The tag of the whole group, in a language that defines one."""
        return self._more().description.tag

    @property
    def tokens(self) -> tuple[Token, ...]:
        """The group's own words."""
        return tuple(starmap(Token, self._more().tokens))

    @property
    def inserts(self) -> tuple[Token, ...]:
        """The words of the adverbials inside the group."""
        return tuple(starmap(Token, self._more().inserts))

    @property
    def graphs(self) -> tuple[str, ...]:
        """The names of the graphs that matched, outermost first."""
        return self._more().description.graphs

    @property
    def basis(self) -> str:
        """`structural` where grammar and dictionary left no doubt, else `heuristic`."""
        return self._more().description.basis

    def to_dict(self) -> dict[str, Any]:
        """Every attribute, as plain data that JSON can hold."""
        more, tokens = self._more().description, self.tokens
        return {
            "text": self.text,
            "start": self._start,
            "end": self._end,
            "lemma": self._lemma,
            "predicate": more.predicate,
            "conjugation": more.conjugation,
            **dict(zip(SHOWN_FEATURES, self._features, strict=False)),
            "tag": more.tag,
            "basis": more.basis,
            "verbs": [verb.to_dict() for verb in self._verbs(tokens)],
            "chunks": [chunk.to_dict() for chunk in self.chunks],
            "tokens": [token.to_dict() for token in tokens],
            "inserts": [token.to_dict() for token in self.inserts],
            "graphs": list(more.graphs),
        }

    def _value(self) -> tuple[int, int, str, Features, Details]:
        return self._start, self._end, self._lemma, self._features, self._more()

    def __eq__(self, other: object) -> bool:
        return self._value() == other._value() if isinstance(other, VerbGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value())

    def __reduce__(self) -> tuple[Any, ...]:
        return VerbGroup, self._value()

    def __repr__(self) -> str:
        return f"<VerbGroup {self.text!r} {self.start}:{self.end} {chain(self)}, {summary(self)}>"


def chain(group: VerbGroup, arrow: str = " → ") -> str:
    return arrow.join([verb[1] for verb in group._more().description.verbs])


def extent(group: VerbGroup) -> Span:
    return group._more().extent


def has_feature(group: VerbGroup, name: str, value: object) -> bool:
    """A role may be that of any verb of the chain."""
    holders = group.verbs if name == "role" else [group]
    return any(getattr(holder, name) == value for holder in holders)


def summary(group: VerbGroup) -> str:
    """The conjugation, and the features that its name leaves out."""
    flags = [
        name for name in ("reflexive", "negated", "question", "polite") if getattr(group, name)
    ]
    name = group.conjugation or group.tense or group.verb_form or "verb"
    return ", ".join([name, *(["passive"] if group.voice == "passive" else []), *flags])
