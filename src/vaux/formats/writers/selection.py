"""The groups that the user's filters let through."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from vaux.groups import VerbGroup
from vaux.record.features import has_feature


@dataclass(frozen=True)
class Selection:
    """Groups with one of the lemmas, through one of the graphs, and with all of the features."""

    lemmas: tuple[str, ...] = ()
    graphs: tuple[str, ...] = ()
    features: tuple[tuple[str, Any], ...] = ()
    among: frozenset[str] | None = None  # the lemmas of some aspectual classes

    def __contains__(self, group: VerbGroup) -> bool:
        return self.describes(group) and (
            not self.graphs or any(name in group.graphs for name in self.graphs)
        )

    @property
    def has_description(self) -> bool:
        return bool(self.lemmas or self.features) or self.among is not None

    def describes(self, group: VerbGroup) -> bool:
        """Whether the group passes, whatever graphs it came through."""
        return (
            (not self.lemmas or group.lemma in self.lemmas or group.predicate in self.lemmas)
            and (self.among is None or group.lemma in self.among)
            and all(has_feature(group, name, value) for name, value in self.features)
        )
