"""The results: verb groups with their verbs and tokens, and the matches of patterns.

Their tense, voice and other features are declared in `vaux/record/fields.py`.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import starmap
from typing import TYPE_CHECKING, Any, TypeVar

from vaux.record import usual
from vaux.record.columns import Asked, asked_columns, dict_keys
from vaux.record.details import Detached, GroupDetails, Rows
from vaux.record.display import chain, summary
from vaux.record.fields import ARGUMENTS, LACKING, ChainFields, GroupFields, Role, VerbFields, Voice
from vaux.record.kinds import OF_FIRST_VERB, OF_GROUP, OF_LAST_VERB, OF_VERB_ALONE, SPAN, Field
from vaux.record.old_pickles import OLD_CLASSES, OldTuple, renewed
from vaux.record.record import PLAIN_RECORD, Record
from vaux.record.values import as_dict, group_as_dict

if TYPE_CHECKING:  # at run time, this name is one that old pickles ask for
    from vaux.record.record import Features

Span = tuple[int, int]  # of characters
_Part = TypeVar("_Part", bound="_Extensible")


@dataclass(frozen=True, slots=True)
class Token:
    """A word of the text: `source[start:end] == text`."""

    text: str
    start: int
    end: int

    def to_dict(self) -> dict[str, Any]:
        return {"text": self.text, "start": self.start, "end": self.end}


class _Extensible:
    """Programs rely on the fields of our dataclasses, so any newer attribute stands beside them."""

    __slots__ = ("_newer",)

    def _with(self: _Part, newer: tuple[tuple[str, Any], ...]) -> _Part:
        object.__setattr__(self, "_newer", newer)
        return self

    def _get(self, name: str, default: Any = None) -> Any:
        return dict(getattr(self, "_newer", ())).get(name, default)

    def __reduce__(self) -> tuple[Any, ...]:
        values = tuple(getattr(self, name) for name in type(self).__slots__)
        return _restored, (type(self), values, getattr(self, "_newer", ()))


def _restored(kind: Any, values: tuple[Any, ...], newer: tuple[tuple[str, Any], ...]) -> Any:
    return kind(*values)._with(newer)


@dataclass(frozen=True, slots=True)
class Verb(ChainFields, VerbFields, _Extensible):
    """One verb of a chain, with its own tense and passive auxiliaries."""

    token: Token
    lemma: str
    auxiliaries: tuple[Token, ...]
    role: Role
    voice: Voice
    negated: bool
    reflexive: bool
    perfect: bool
    progressive: bool
    aspect_class: str | None
    valency: tuple[str, ...] | None
    predicate: str = ""
    negation: tuple[Token, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, usual.IN_VERB_DICT)

    def __dir__(self) -> list[str]:
        return list({*object.__dir__(self), *dict(getattr(self, "_newer", ()))})

    if not TYPE_CHECKING:  # or mypy would accept any name

        def __getattr__(self, name: str) -> Any:
            default = PLAIN_RECORD.of_verb.defaults.get(name, ...)
            if name[0] == "_" or (value := self._get(name, default)) is ...:
                raise AttributeError(f"'Verb' object has no attribute {name!r}")
            return value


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
class Phrase:
    """A subject, an object or an agent, whole. A relative pronoun has what it stands for."""

    text: str
    start: int
    end: int
    head: Token
    antecedent: Phrase | None = None

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, self.__slots__)


@dataclass(frozen=True, slots=True)
class Capture(_Extensible):
    """A named part of a match. It has one lemma for each word, or verb group taken whole."""

    text: str
    start: int
    end: int
    lemmas: tuple[str, ...]

    @property
    def group(self) -> VerbGroup | None:
        """The first verb group that it took whole, by a mask such as `<VG>`."""
        group: VerbGroup | None = self._get("group")
        return group

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self, ("text", "start", "end", "lemmas"))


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
        return as_dict(self, self.__slots__)

    def _repr_html_(self) -> str:
        from vaux.record.notebook import match_view

        return match_view(self)


# The last part that was captured under each name: for the verb at each place, and for any.
_Spans = dict[tuple[str, int | None], Capture]


class VerbGroup(GroupFields, ChainFields):
    """A verb with its auxiliaries, or a chain of such verbs with one subject."""

    __slots__ = ("_details", "_end", "_features", "_lemma", "_row", "_rows", "_start")

    def __init__(
        self,
        start: int,
        end: int,
        lemma: str,
        features: Features,
        rows: Rows,
        row: int = 0,
    ) -> None:
        """Not public. The details are fetched from the engine's rows when one is asked for."""
        if isinstance(features, OldTuple):
            features, details = renewed(features, rows)
            rows = Detached(details)
        self._start = start
        self._end = end
        self._lemma = lemma
        self._features = features
        self._rows = rows
        self._row = row
        self._details: GroupDetails | None = None

    def _more(self) -> GroupDetails:
        if not self._details:
            self._details = self._rows.details(self._row)
        return self._details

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
        tokens, spans = self.tokens, self._spans()
        return tuple([self._verb(index, tokens, spans) for index in range(len(self._more().verbs))])

    def _verb(self, index: int, tokens: tuple[Token, ...], spans: _Spans) -> Verb:
        details = self._more()
        verb, newer = details.verbs[index], self._features.record.newer
        shared = () if index else starmap(Token, details.shared_negation)
        features: dict[str, Any] = {name: verb.features[name] for name in usual.VERB_FEATURES}
        made = Verb(
            token=tokens[verb.place],
            lemma=verb.lemma,
            auxiliaries=tuple([tokens[place] for place in verb.auxiliaries]),
            aspect_class=verb.aspect_class,
            valency=verb.valency,
            predicate=verb.predicate,
            negation=(*shared, *[tokens[place] for place in verb.negation]),
            **features,
        )
        if not newer:
            return made
        return made._with(
            tuple(
                (f.name, spans.get((f.name, index)) if f.kind == SPAN else verb.features[f.name])
                for f in newer
                if f.holder != OF_GROUP
            )
        )

    @property
    def chunks(self) -> tuple[Chunk, ...]:
        """For each verb of the chain, its own stretch of the text."""
        details, origin, chunks = self._more(), self._start, []
        for first, last, label in (verb.chunk for verb in details.verbs):
            start, end = details.tokens[first][1], details.tokens[last][2]
            chunks.append(Chunk(details.text[start - origin : end - origin], start, end, label))
        return tuple(chunks)

    @property
    def predicate(self) -> str:
        """The citation form: *be fed*, *be tired*, *give up*."""
        return self._more().verbs[-1].predicate

    @property
    def conjugation(self) -> str | None:
        """The school name, such as *present perfect progressive*."""
        return self._more().conjugation

    @property
    def tag(self) -> str | None:
        """The tag of the whole group, in a language that defines one."""
        return self._more().tag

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
        return self._more().graphs

    @property
    def sentence_span(self) -> Span:
        """The start and the end of the sentence that has the group."""
        return self._more().sentence

    @property
    def captures(self) -> dict[str, list[Capture]]:
        """Every name that the main graphs can capture, with the parts that it took here."""
        captures: dict[str, list[Capture]] = {name: [] for name in self._more().capture_names}
        for name, _, text, start, end, lemmas in self._more().captures:
            captures.setdefault(name, []).append(Capture(text, start, end, lemmas))
        return captures

    def _spans(self) -> _Spans:
        return {
            (name, holder): Capture(text, start, end, lemmas)
            for name, verb, text, start, end, lemmas in self._more().captures
            for holder in (verb, None)
        }

    def _declared(self, declared: Field) -> Any:
        if declared.kind != SPAN:
            return self._features[declared.name]
        spans, verbs = self._spans(), range(len(self._more().verbs))
        holders = {OF_GROUP: [None], OF_FIRST_VERB: verbs[:1], OF_LAST_VERB: verbs[-1:]}
        shown = (spans.get((declared.name, n)) for n in holders.get(declared.holder, verbs))
        return next(filter(None, shown), None)

    def to_dict(self, columns: Asked = None) -> dict[str, Any]:
        """The usual attributes as plain data that JSON can hold, or else the chosen ones.

        `columns` is as for the command: `"lemma,tense"`, `["lemma", "tense"]` or `"+captures"`.
        """
        chosen = dict_keys(asked_columns(columns), self._features.record)
        return self._rows.to_dict(self._row, chosen) or group_as_dict(self, chosen)

    def _value(self) -> tuple[Any, ...]:
        """Its sentence and its arguments do not tell a group from another."""
        details = self._more()._replace(sentence=(0, 0), capture_names=())
        return self._start, self._end, self._lemma, self._features, details

    def __eq__(self, other: object) -> bool:
        return self._value() == other._value() if isinstance(other, VerbGroup) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._value())

    def __reduce__(self) -> tuple[Any, ...]:
        rows = Detached(self._more(), self._rows.phrases(self._row))
        return type(self), (self._start, self._end, self._lemma, self._features, rows)

    def __repr__(self) -> str:
        return f"<VerbGroup {self.text!r} {self.start}:{self.end} {chain(self)}, {summary(self)}>"

    def _repr_html_(self) -> str:
        from vaux.record.notebook import group_view

        return group_view(self)


class GroupWithAddedFields(VerbGroup):
    """Of a language whose lexicon declares fields. Only these pay for looking up a name."""

    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        declared = None if name[0] == "_" else self._features.record.shown.get(name)
        if not declared or declared.holder == OF_VERB_ALONE:
            raise AttributeError(f"'VerbGroup' object has no attribute {name!r}")
        return self._declared(declared)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(added.name for added in self._features.record.of_lexicon)]


def group_class(record: Record) -> type[VerbGroup]:
    return GroupWithAddedFields if record.of_lexicon else VerbGroup


def _attribute(declared: Field) -> property:
    name, meaning = declared.name, declared.meaning or ", ".join(declared.values)
    if name in ARGUMENTS:
        place, lacking = ARGUMENTS.index(name), LACKING[name]

        def argument(group: VerbGroup) -> Phrase | None:
            return None if group._features[lacking] else group._rows.phrases(group._row)[place]

        return property(argument, doc=meaning)
    if declared.kind == SPAN:
        return property(lambda group: group._declared(declared), doc=meaning)
    return property(lambda group: group._features[name], doc=meaning)


for _field in PLAIN_RECORD.shown.values():
    if _field.holder != OF_VERB_ALONE:
        setattr(VerbGroup, _field.name, _attribute(_field))


if not TYPE_CHECKING:

    def __getattr__(name: str) -> type:
        if name not in OLD_CLASSES:
            raise AttributeError(f"module 'vaux.groups' has no attribute {name!r}")
        return OldTuple
