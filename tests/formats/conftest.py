import json

import pytest


@pytest.fixture
def groups(cli):
    """Some keys of each group. `warning` is a part of the one thing that may be said."""

    def groups(*arguments, input=None, keys=("text",), warning=None):
        result = cli("lemmatize", "-f", "jsonl", *arguments, input=input)
        assert result.exit_code == 0, result.stderr
        assert warning in result.stderr if warning else not result.stderr, result.stderr
        rows = [tuple(json.loads(line)[key] for key in keys) for line in result.stdout.splitlines()]
        return [row[0] if len(row) == 1 else row for row in rows]

    return groups


@pytest.fixture
def chains(groups):
    """Each group as its lemmas and its conjugation, which no spacing changes."""

    def chains(*arguments, **others):
        found = groups(*arguments, keys=("verbs", "conjugation", "negated", "voice"), **others)
        return [
            " ".join(
                [">".join(verb["lemma"] for verb in verbs), conjugation]
                + ["passive"] * (voice == "passive")
                + ["negated"] * negated
            )
            for verbs, conjugation, negated, voice in found
        ]

    return chains
