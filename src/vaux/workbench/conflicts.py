"""Two paths of a graph that read the same and say different things."""

from __future__ import annotations

from vaux.engine.program import GAP
from vaux.grammar.expansion import Leaf
from vaux.grammar.outputs import Output
from vaux.workbench.flatten import Flat

_MOST_PAIRS = 20_000

# What a path has said: its outputs and roles as a set, and its cost.
_Said = tuple[frozenset[object], int]


def conflicting_path(flat: Flat) -> list[Leaf] | None:
    """Walk two paths in step over the same words, masks and calls, and compare what they say."""

    def ahead(state: int, said: _Said) -> list[tuple[int, _Said]]:
        reached = [(state, said)]
        for source, (items, cost) in reached:
            for leaf, target in flat.arcs[source]:
                value = leaf and leaf.label.value
                if leaf is None or (isinstance(value, Output) and leaf.label.roles == GAP):
                    step = target, (items, cost)
                elif isinstance(value, Output):
                    step = target, (items | frozenset(value.items), min(cost + value.weight, 20))
                else:
                    continue
                if step not in reached and len(reached) < _MOST_PAIRS // 20:
                    reached.append(step)
        return reached

    def reading(state: int, said: _Said) -> dict[object, list[tuple[Leaf | None, int, _Said]]]:
        found: dict[object, list[tuple[Leaf | None, int, _Said]]] = {}
        for source, now in ahead(state, said):
            if source == 1:
                found.setdefault(None, []).append((None, 1, now))
            for leaf, target in flat.arcs[source]:
                if leaf and not isinstance(leaf.label.value, Output):
                    found.setdefault(leaf.label._replace(roles=""), []).append((leaf, target, now))
        return found

    nothing: _Said = (frozenset(), 0)
    paths: dict[tuple[int, _Said, int, _Said, bool], list[Leaf]] = {
        (0, nothing, 0, nothing, False): []
    }
    waiting = list(paths)
    for pair in waiting:
        ours, theirs = reading(*pair[:2]), reading(*pair[2:4])
        for label in ours.keys() & theirs.keys():
            for leaf, target, (items, cost) in ours[label]:
                for rival, other, (rival_items, rival_cost) in theirs[label]:
                    if leaf is None or rival is None:
                        if cost == rival_cost and paths[pair] and (pair[4] or items != rival_items):
                            return paths[pair]
                        continue
                    least, differ = (
                        min(cost, rival_cost),
                        pair[4] or leaf.label.roles != rival.label.roles,
                    )
                    said = (
                        (items - rival_items, cost - least),
                        (rival_items - items, rival_cost - least),
                    )
                    step = (target, said[0], other, said[1], differ)
                    if step not in paths and len(paths) < _MOST_PAIRS:
                        paths[step] = [*paths[pair], leaf]
                        waiting.append(step)
    return None
