import pytest


@pytest.fixture
def conllu():
    def conllu(*sentences):
        """From words written form/lemma/UPOS/head/relation, and /features if there are any."""
        blocks = []
        for sentence in sentences:
            words = [(*word.split("/"), "_")[:6] for word in sentence.split()]
            rows = (
                "\t".join([str(n), form, lemma, upos, "_", features, head, relation, "_", "_"])
                for n, (form, lemma, upos, head, relation, features) in enumerate(words, 1)
            )
            blocks.append("\n".join(rows) + "\n\n")
        return "".join(blocks)

    return conllu
