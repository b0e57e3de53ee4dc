"""What each way of settling ambiguous words adds: table 2 of Žáčková et al. (2000).

    python benchmarks/disambiguation.py TREEBANK... --lang cs

As in the paper, an example is a sentence. It is right if every verb has its lemma, its auxiliaries
and its reflexive clitic, and nothing else is taken for a verb.
"""

from __future__ import annotations

import argparse

from vaux.language import Language
from vaux.learning.evaluation import Evaluation
from vaux.learning.gold import GoldReader
from vaux.learning.treebanks import read_treebanks
from vaux.sources import Additions, Source, with_shipped

NO_PRUNING = Source("ablation.lexicon", b"[replace rare]")
NO_CONTEXTS = Source(
    "ablation.grammar", b"remove graph LearnedHomograph\nremove graph LearnedInside"
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="+")
    parser.add_argument("--lang", default="cs")
    options = parser.parse_args()
    whole = with_shipped(Additions(options.lang))
    learned = whole._replace(tagger=None)
    pruned = learned._replace(grammars=(*whole.grammars, NO_CONTEXTS))
    stages = {
        "rules alone": pruned._replace(lexicons=(*whole.lexicons, NO_PRUNING)),
        "+ rare readings pruned": pruned,
        "+ context rules": learned,
        "+ the tagger": whole,
    }
    print(f"{'':24}{'> 1 verb':>10}{'all':>8}{'verbs F1':>10}")
    for name, sources in stages.items():
        language = Language(sources)
        gold, engine = GoldReader(language.lexicon), language.engine()
        evaluation, verdicts = Evaluation(gold), []
        for _, sentence in read_treebanks(options.treebanks, language.lexicon, None):
            groups = engine.read([sentence.text])[0].groups(sentence.text)
            faults = {mistake.measure for mistake in evaluation.add(sentence, groups)}
            if verbs := sum(1 + len(p.auxiliaries) for p in gold.predicates(sentence).values()):
                verdicts.append((verbs, faults.isdisjoint(("verbs", "reflexive"))))
        several = [is_right for verbs, is_right in verdicts if verbs > 1]
        shares = (
            100 * sum(several) / len(several),
            100 * sum(v for _, v in verdicts) / len(verdicts),
        )
        print(f"{name:24}{shares[0]:10.1f}{shares[1]:8.1f}{evaluation.tallies['verbs'].f1:10.1f}")
    print(f"{'sentences':24}{len(several):10}{len(verdicts):8}")


if __name__ == "__main__":
    main()
