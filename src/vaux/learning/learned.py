"""The files that `vaux learn` writes."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from vaux.errors import VauxError
from vaux.formats.conllu import Sentence
from vaux.language import Language
from vaux.learning.annotated import Item, annotate
from vaux.learning.chunks import Member, governor_lists, groups_of, listed_governors
from vaux.learning.contexts import (
    SEPARATORS,
    WordRule,
    homograph_rules,
    separator_rules,
    somewhere_graphs,
    word,
)
from vaux.learning.pruning import rare_readings
from vaux.learning.rules import RuleLearner

RULES, CONTEXTS, RARE = "learned-rules.grammar", "learned-contexts.grammar", "learned-rare.lexicon"
LEAST_ATTESTED = 3
WIDTH = 100


def learned_files(
    language: Language,
    sentences: Sequence[Sentence],
    treebanks: Sequence[str],
    least: int,
    grammars: Path,
    lexicons: Path,
    rebuild: bool,
) -> dict[Path, str]:
    """The files add to the language's own, or with `rebuild` take the place of its learned ones."""
    lexicon = language.lexicon
    corpus = list(annotate(lexicon, sentences))
    listed = listed_governors(language)
    groups = [g for sentence in corpus for g in groups_of(lexicon, sentence, set(listed) or None)]
    if not groups:
        raise VauxError(f"{treebanks[0]}: no verb has tags that [treebank] understands")
    writer = _RuleWriter(language, groups, listed)
    items = [item for sentence in corpus for item in sentence.items]
    members = _categories_of(items, (m.item for g in groups for m in g if m.role != "negation"))
    separators = _categories_of(items, (i for i in items if i.word and i.word.upos in SEPARATORS))
    header = _comment(
        f"Written by `vaux learn` from {', '.join(sorted(treebanks))}. Correct it from a file of"
        " your own, with `extend graph` and `replace graph`: learning again overwrites this one."
    )
    contexts = [
        _comment("A form that looks like a word of a verb group, and here is none."),
        _word_rules("LearnedHomograph", homograph_rules(lexicon, corpus, members)),
        _comment("A comma, a conjunction or the like that does not end its clause."),
        _word_rules("LearnedInside", separator_rules(lexicon, corpus)),
        _comment(
            "A word that may be, or can only be, a verb stands between here and the next comma."
        ),
        *somewhere_graphs(lexicon),
    ]
    rare = ["# After each form stands how often it was seen.", "[rare]"]
    texts = {
        grammars / RULES: [header, "format 1", "", *writer.lines(least, members | separators)],
        grammars / CONTEXTS: [header, "format 1", "", *contexts],
        lexicons / RARE: [header, "format 1", "", *rare, *rare_readings(lexicon, corpus)],
    }
    defined = set() if rebuild else _learned_before(language)
    return {
        path: _replacing("\n".join(lines).rstrip() + "\n", defined) for path, lines in texts.items()
    }


class _RuleWriter:
    def __init__(
        self, language: Language, groups: list[list[Member]], listed: dict[str, str]
    ) -> None:
        self._lexicon = language.lexicon
        self._groups = groups
        # A governor's class says whether the reflexive clitic of its clause is usually its own.
        self._governors: dict[str, list[str]] = {}
        classes = {}
        uses: dict[str, list[bool]] = {name: [] for name in governor_lists(self._lexicon)}
        for group in groups:
            for member in group:
                if member.role == "verb" and any(other.link > member.link for other in group):
                    lemma = member.item.right[0].lemma
                    has_reflexive = any(
                        (m.role, m.link) == ("reflexive", member.link) for m in group
                    )
                    uses.setdefault(listed.get(lemma, lemma), []).append(has_reflexive)
        for name, seen in uses.items():
            graph = "GoverningReflexive" if 2 * sum(seen) > len(seen) else "Governing"
            self._governors.setdefault(graph, []).append(name)
            classes[name] = graph
        classes |= {lemma: classes[name] for lemma, name in listed.items()}
        self._learner = RuleLearner(self._lexicon, groups, classes)

    def lines(self, least: int, barred: frozenset[str]) -> Iterator[str]:
        rules = self._learner.rules(least)
        for name, codes in self._learner.variables.items():
            yield f"values {name} = {' '.join(codes)}"
        yield ""
        yield _comment(
            f"{len(rules)} verb rules from {len(self._groups)} groups. After each stands its count;"
            " a variant for polite address has the count of the rule that it comes from."
        )
        alternatives = [
            ("LearnedHomograph/context", ""),
            *((r.text, f"  # {r.count}") for r in rules),
        ]
        yield _graph("Learned", alternatives)
        verb = "|".join(sorted(self._lexicon.verb_categories))
        yield f"graph LoneVerb(codes) = <{verb}:$codes best>"
        yield f"graph Verb(codes) = <{verb}:$codes likely>\n"
        yield from self._governor_graphs(verb)
        yield from self._particle_graphs()
        yield from self._gap_graphs(barred)

    def _governor_graphs(self, verb: str) -> Iterator[str]:
        roles = governor_lists(self._lexicon)
        for graph, names in sorted(self._governors.items()):
            masks = [f"<@{n}:$codes likely> {{role={roles[n]}}}" for n in names if n in roles]
            lemmas = sorted(name for name in names if name not in roles and name.isalpha())
            masks += [f"<{lemma}.{verb}:$codes likely>" for lemma in lemmas]
            yield _graph(f"{graph}(codes)", [(mask, "") for mask in masks])

    def _particle_graphs(self) -> Iterator[str]:
        for role in ("reflexive", "negation"):
            seen = Counter(m.item.form for g in self._groups for m in g if m.role == role)
            if forms := sorted(form for form in seen if 100 * seen[form] >= seen.total()):
                choice = " | ".join(map(word, forms))
                yield f"graph {role.capitalize()}Word = [not before LearnedHomograph] ({choice})\n"

    def _gap_graphs(self, barred: frozenset[str]) -> Iterator[str]:
        skipped = (item for group in self._groups for member in group for item in member.gap)
        counts = _counted(skipped)
        total = sum(counts.values())
        free = sorted(c for c, n in counts.items() if c not in barred and 500 * n >= total)
        words = [f"<{'|'.join(free)} best>"] * bool(free)
        yield "# The words of one clause that are no part of its verb group."
        yield "graph Gap = Skipped+/gap"
        yield _graph(
            "Skipped", [(text, "") for text in (*words, "LearnedHomograph", "LearnedInside")]
        )
        near = sorted(
            w for w, count in self._learner.tight_words.items() if count >= LEAST_ATTESTED
        )
        yield "# What was seen between members that usually stand side by side."
        yield _graph("Near", [(f"{word(form)}/gap", "") for form in near])


def _counted(items: Iterable[Item]) -> Counter[str]:
    return Counter(item.right[0].tag.category for item in items if item.right)


def _categories_of(items: list[Item], chosen: Iterable[Item]) -> frozenset[str]:
    """The categories most of whose tokens are among the chosen ones."""
    totals = _counted(items)
    return frozenset(name for name, count in _counted(chosen).items() if 2 * count > totals[name])


def _word_rules(name: str, rules: Iterable[WordRule]) -> str:
    return _graph(
        name, [(str(r), f"  # {r.rule.right} right, {r.rule.wrong} wrong") for r in rules]
    )


def _graph(head: str, alternatives: list[tuple[str, str]]) -> str:
    """Each alternative with its comment. With none, the graph matches nothing."""
    lines = [f"graph {head} ="]
    for number, (text, comment) in enumerate(alternatives or [("<!TOKEN>", "")]):
        lines.append("    |" if number else "     ")
        for step in re.findall(
            r'(?:"(?:[^"\\]|\\.)*"|<[^<>]*>|\[(?:not )?\w+ |(?<=>) (?=[^\[\]]*\])|\{[^{}]*\}|\S)+',
            text,
        ):
            if len(lines[-1]) + len(step) >= WIDTH - len(comment) and lines[-1].strip(" |"):
                lines.append("       ")
            lines[-1] += f" {step}"
        lines[-1] += comment
    return "\n".join(lines) + "\n"


def _comment(text: str) -> str:
    return textwrap.fill(
        text, WIDTH, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False
    )


def _learned_before(language: Language) -> set[str]:
    earlier = (s for s in language.sources.grammars if Path(s.name).name in (RULES, CONTEXTS))
    lines = (line for source in earlier for line, _ in source.lines())
    return {name for line in lines for name in re.findall(r"^graph (\w+)", line)}


def _replacing(text: str, defined: set[str]) -> str:
    """A graph that the language has learned before must be replaced, not defined again."""
    return re.sub(r"(?m)^graph (\w+)", lambda m: "replace " * (m[1] in defined) + m[0], text)
