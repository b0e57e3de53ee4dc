"""How the winning path is read: its verbs, their words and features, and its captures."""

from collections import defaultdict

from specification.steps import GAP, only
from vaux.record.record import PLAIN_RECORD

PLAIN_VERB = PLAIN_RECORD.of_verb.defaults


def groups(sentence, lexicon):
    """Each main graph runs in turn. A match without a verb makes no group."""
    paths = [path for name in lexicon.settings["main"].split() for path in sentence.matches(name)]
    found = [group_of(path, sentence, lexicon) for path in paths if chain_of(path)]
    return sorted(found, key=lambda group: min(verb["words"][0].at for verb in group["verbs"]))


def chain_of(path):
    """For each verb in order, its words and what the outputs say of it."""
    words, said, current = defaultdict(list), defaultdict(dict), 1
    for step in path:
        for name, value in said_by(step):
            if name == "next":
                current += 1
            elif name in PLAIN_VERB:
                said[current][name] = value
        if step.kind == "word" and step.roles not in [GAP, ("insert",), ("context",)]:
            number = next((int(role[-1]) for role in step.roles if "." in role), None)
            if "verb" in step.roles and number:  # as in /verb/reflexive.2, but not in /verb.2
                current = number
            elif "verb" in step.roles and having("verb", words[current]):
                current += 1
            words[number or current].append(step)
    chain = {number: [] for number in sorted(words) if having("verb", words[number])}
    for number in words if chain else ():  # a number that no verb has stands for the nearest
        chain[min(chain, key=lambda place: abs(place - number))] += words[number]
    return [(sorted(chain[number], key=lambda word: word.at), said[number]) for number in chain]


def group_of(path, sentence, lexicon):
    """Outputs overrule inflection. Of two inflections the first holds, of two persons the lower."""
    group, verbs, verbal = {}, [], lexicon.verb_categories
    for words, said in chain_of(path):
        head = having("verb", words)[0]
        verb = {"words": words, "at": head.at, "lemma": reading(head, verbal).lemma}
        for word in having("inflection", words):
            for name, value in lexicon.tagset.features(reading(word, verbal).tag).items():
                (verb if name in PLAIN_VERB else group).setdefault(name, value)
                if name == "person":
                    group[name] = min(group[name], value)
        for word in having("modal", words):
            group.setdefault("modal", reading(word, verbal).lemma)
        for role, feature in (("negation", "negated"), ("reflexive", "reflexive")):
            if having(role, words):
                verb[feature] = True
        verbs.append(PLAIN_VERB | verb | said)
    verbs[-1]["role"] = "main"
    group |= {name: value for step in path for name, value in said_by(step)}
    group |= {name: verbs[0][name] for name in ("perfect", "progressive")}
    group |= {name: verbs[-1][name] for name in ("lemma", "voice", "reflexive")}
    return group | {
        "verbs": verbs,
        "captures": list(captures(path)),
        "negated": any(verb["negated"] for verb in verbs),
        "inserts": [
            word.at
            for word in having("insert", only("word", path))
            if sentence.tokens[word.at].form.isalnum()
        ],
        "graphs": tuple({call.what[0]: None for call in only("call", path) if call.roles != GAP}),
    }


def captures(path):
    """The name and the words of each part. A capture that takes no word gives none."""
    opened = []
    for step in path:
        if step.kind == "open":
            opened.append(step.at)
        elif step.kind == "close" and (start := opened.pop()) < step.at:
            yield step.what, [word for word in only("word", path) if start <= word.at < step.at]


def reading(word, categories=()):
    """The best of those that fit, and in one of these categories if there is such a one."""
    preferred = [reading for reading in word.levels if reading.tag.category in categories]
    return min(preferred or word.levels, key=word.levels.get)


def said_by(step):
    """An output in a gap says nothing, though its cost and its priority count."""
    return step.what.items if step.kind == "output" and step.roles != GAP else ()


def having(role, words):
    return [word for word in words if role in (name.partition(".")[0] for name in word.roles)]
