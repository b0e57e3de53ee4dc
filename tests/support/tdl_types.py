"""A type check of TDL instances against the types of their own file. PyDelphin reads the syntax
and holds the hierarchy; it has no unifier, so there is a small one here."""

from collections import Counter

from delphin import tdl
from delphin.tfs import TypeHierarchy

TOP = "*top*"


class IllTyped(Exception):
    pass


class Node:
    """A typed feature structure. A string is a type of its own, just below `string`."""

    def __init__(self, type=TOP, text=None):
        self.type, self.text, self.features = type, text, {}
        self.expanded = self.forward = None

    def current(self):
        return self.forward.current() if self.forward else self


class Signature:
    def __init__(self, definitions):
        self.definitions = {str(definition.identifier): definition for definition in definitions}
        parents = {
            name: list(map(str, definition.supertypes))
            for name, definition in self.definitions.items()
        }
        hierarchy = TypeHierarchy(TOP, parents)
        self.below = {name: {name, *hierarchy.descendants(name)} for name in (TOP, *parents)}
        self.introducers = {}
        for name in sorted(parents, key=lambda name: -len(self.below[name])):
            for path, _ in self.definitions[name].features():
                feature = path.partition(".")[0]
                if name not in self.below[self.introducers.setdefault(feature, name)]:
                    raise IllTyped(f"{feature} is introduced by two types")
        for name in parents:
            self.expand(Node(name))

    def check(self, instance):
        tags = {}
        self.expand(self.built(instance.conjunction, tags))
        for tag, nodes in tags.items():
            if len(nodes) == 1:
                raise IllTyped(f"#{tag} is shared with nothing")

    def meet(self, first, second):
        common = self.below[first] & self.below[second]
        for name in common:
            if self.below[name] == common:
                return name
        raise IllTyped(f"{' and '.join(sorted([first, second]))} do not unify")

    def unify(self, first, second):
        first, second = first.current(), second.current()
        if first is not second:
            if len({first.text, second.text} - {None}) == 2:
                raise IllTyped("two strings do not unify")
            first.type = self.meet(first.type, second.type)
            first.text = second.text if first.text is None else first.text
            second.forward = first
            for feature, value in second.features.items():
                self.unify(first.current().features.setdefault(feature, value), value)
        return first.current()

    def built(self, term, tags):
        if isinstance(term, tdl.Conjunction):
            node = Node()
            for part in term.terms:
                node = self.unify(node, self.built(part, tags))
            return node
        if isinstance(term, tdl.Coreference):
            nodes = tags.setdefault(str(term), [])
            nodes.append(nodes[0] if nodes else Node())
            return nodes[0]
        if isinstance(term, tdl.String):
            return Node("string", str(term))
        if isinstance(term, tdl.TypeIdentifier):
            if str(term) not in self.below:
                raise IllTyped(f"{term} is not a type")
            return Node(str(term))
        if isinstance(term, tdl.ConsList):
            node = Node("null")
            for item in reversed(term.values()):
                rest, node = node, Node("cons")
                node.features = {"FIRST": self.built(item, tags), "REST": rest}
            return node
        node = Node()
        for path, value in term.features():
            inner = self.built(value, tags)
            for feature in reversed(path.split(".")):
                value, inner = inner, Node()
                inner.features[feature] = value
            node = self.unify(node, inner)
        return node

    def expand(self, node, path=()):
        """Give each node the constraints of its type, which its features must be appropriate to.

        An untyped node gets its type from above first, so that a fault names the right feature.
        """
        node = node.current()
        try:
            self.inherit(node)
            for feature in list(node.features):
                introducer = self.introducers.get(feature)
                if not introducer or not self.below[introducer] & self.below[node.type]:
                    raise IllTyped(f"{feature} is not appropriate to {node.type}")
                node.type = self.meet(node.type, introducer)
            self.inherit(node)
        except IllTyped as fault:
            raise IllTyped(f"{'.'.join(path) or 'the root'}: {fault}") from None
        for feature, value in list(node.features.items()):
            self.expand(value, (*path, feature))

    def inherit(self, node):
        if node.expanded != node.type:
            node.expanded = node.type
            for name, definition in self.definitions.items():
                if node.type in self.below[name]:
                    self.unify(node, self.built(definition.conjunction, {}))


def check_types(path):
    """The number of instances in a file, and its faults with their counts."""
    types, names, faults, signature = [], set(), Counter(), None
    for kind, item, _ in tdl.iterparse(path):
        if kind == "BeginEnvironment" and isinstance(item, tdl.InstanceEnvironment):
            signature = Signature(types)
        elif kind == "TypeDefinition" and signature is None:
            types.append(item)
        elif kind == "TypeDefinition":
            try:
                if item.identifier.lower() in names:
                    raise IllTyped("a name is defined twice")
                names.add(item.identifier.lower())
                signature.check(item)
            except IllTyped as fault:
                faults[str(fault)] += 1
    return len(names), dict(faults)
