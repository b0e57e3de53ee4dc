"""F1 of the spaCy component behind a pipeline, with and without that pipeline's tags.

python benchmarks/behind_spacy.py TREEBANK... --lang en --spacy en_core_web_sm
"""

from __future__ import annotations

import argparse

import spacy

from vaux.integrations.spacy import Component
from vaux.language import Language
from vaux.learning.evaluation import Evaluation
from vaux.learning.gold import GoldReader
from vaux.learning.treebanks import read_treebanks
from vaux.sources import Additions, with_shipped


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="+")
    parser.add_argument("--lang", default="en")
    parser.add_argument("--spacy", required=True, metavar="MODEL")
    options = parser.parse_args()
    lexicon = Language(with_shipped(Additions(options.lang))).lexicon
    sentences = [sentence for _, sentence in read_treebanks(options.treebanks, lexicon, None)]
    nlp = spacy.load(options.spacy, exclude=["ner"])
    docs = list(nlp.pipe(sentence.text for sentence in sentences))
    for use_tags in (True, False):
        component = Component(options.lang, [], [], "vaux", use_tags)
        evaluation = Evaluation(GoldReader(lexicon))
        for sentence, doc in zip(sentences, docs, strict=True):
            evaluation.add(sentence, component.groups(doc))
        scores = (f"{name} {t.f1:.1f}" for name, t in evaluation.tallies.items() if t.found)
        print(f"use_tags={use_tags!s:5}", *scores, sep="  ")


if __name__ == "__main__":
    main()
