"""What the small tagger loses: the grammar's scores with its teacher as the ranker, and with it.

    python benchmarks/teacher.py dev.conllu --train train.conllu --teacher FacebookAI/roberta-base

Give the treebanks and options of `vaux train`, and its saved teacher is used again.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from tqdm import tqdm

from vaux.engine.runner import Runner
from vaux.formats.conllu import Sentence
from vaux.learning.evaluation import Evaluation
from vaux.learning.gold import GoldReader
from vaux.learning.lessons import Interpreter
from vaux.learning.teacher import Teacher, default_folder
from vaux.learning.treebanks import read_treebanks
from vaux.passages.passage import Passage
from vaux.pipeline import Pipeline
from vaux.sources import Additions
from vaux.tagging.network import UNIT, Floats, Numbers
from vaux.tagging.ranker import Ranker
from vaux.tagging.words import MOST_READINGS

SENTENCES = 400  # in one batch


class TeacherRanker(Ranker):
    """Ranks the tokens of one text."""

    def __init__(self, teacher: Teacher, runner: Runner, text: str) -> None:
        numbers, *spans = runner.vocabulary.scan(text)
        rows, *choices = teacher.labels(text).at(np.column_stack(spans))
        words = runner.vocabulary.words
        interpreter = Interpreter(runner.lexicon, teacher.inventory, words, {}, MOST_READINGS)
        shares = interpreter.shares(numbers[rows], *choices) + 1e-9
        costs = UNIT * np.log(shares.max(axis=1, keepdims=True) / shares)
        counts = np.array([len(word.tags) for word in words])[numbers[rows]]
        costs[np.arange(MOST_READINGS) >= counts[:, None]] = 1e6
        self._costs = rows, costs.T

    def costs(self, numbers: Numbers) -> Iterator[tuple[Numbers, Floats]]:
        yield self._costs


def evaluate(lang: str, sentences: list[Sentence], teacher: Teacher | None) -> Evaluation:
    pipeline = Pipeline(Additions(lang))
    evaluation = Evaluation(GoldReader(pipeline.language.lexicon))
    for start in range(0, len(sentences), SENTENCES):
        batch = sentences[start : start + SENTENCES]
        if teacher:
            pipeline = Pipeline(Additions(lang))
            with pipeline.runner() as runner:
                text = "\n\n".join(sentence.text for sentence in batch)
                runner.ranker = TeacherRanker(teacher, runner, text)
        found = pipeline.batch([Passage(sentence.text) for sentence in batch])
        for sentence, own in zip(batch, found, strict=True):
            evaluation.add(sentence, own.groups)
    return evaluation


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="+", help="to measure on")
    parser.add_argument("--train", nargs="+", required=True, help="what the teacher learns")
    parser.add_argument("--teacher", required=True, metavar="MODEL")
    parser.add_argument("--teacher-dir", type=Path, default=default_folder())
    parser.add_argument("--teacher-epochs", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--lang", default="en")
    options = parser.parse_args()
    lexicon = Pipeline(Additions(options.lang)).language.lexicon
    train, sentences = (
        [sentence for _, sentence in read_treebanks(paths, lexicon)]
        for paths in (options.train, options.treebanks)
    )
    teacher = Teacher(
        options.teacher,
        lexicon,
        train,
        options.teacher_dir,
        seed=options.seed,
        epochs=options.teacher_epochs,
        progress=lambda steps, name, unit: tqdm(steps, name, unit=unit, disable=None),
    )
    scores = [evaluate(options.lang, sentences, own).tallies for own in (teacher, None)]
    print(f"{'F1':10}{'teacher':>9}{'tagger':>9}")
    for measure, tally in scores[0].items():
        if tally.found + tally.missed:
            print(f"{measure:10}{tally.f1:9.1f}{scores[1][measure].f1:9.1f}")


if __name__ == "__main__":
    main()
