"""The readings that a treebank shows to be rare (Žáčková et al., section 5.1)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from vaux.learning.annotated import Annotated
from vaux.lexicon.lexicon import Lexicon

# The paper drops a lemma seen twice or less in a million words. A small treebank proves less, so
# here the lemma must never occur, while the form does this often with another.
LEAST_FORM_COUNT = 3


def rare_readings(lexicon: Lexicon, corpus: Sequence[Annotated]) -> Iterator[str]:
    """Entries of [rare]: a form, and the verbs that it hardly ever stands for."""
    items = [item for sentence in corpus for item in sentence.items if item.right]
    forms = Counter(item.form for item in items)
    attested = {(r.lemma, r.tag.category) for item in items for r in item.right}
    for form, count in sorted(forms.items()):
        listed = {(r.lemma, r.tag.category) for r in lexicon.dictionary.listed(form)}
        rare = sorted(pair for pair in listed - attested if pair[1] in lexicon.verb_categories)
        if count >= LEAST_FORM_COUNT and rare and listed & attested:
            yield f"{form} {' '.join(map('.'.join, rare))}  # {count}"
