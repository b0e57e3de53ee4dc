"""What the small tagger loses: the grammar's scores with its teacher as the ranker, and with it.

    python benchmarks/teacher.py dev.conllu --train train.conllu --teacher FacebookAI/roberta-base

The teacher's subjects, objects and agents are those of its own trees.
Give the treebanks and options of `vaux train`, and its saved teacher is used again.
"""

from __future__ import annotations

import argparse
import bisect
import itertools
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from tqdm import tqdm

from vaux.engine.reference import ReferenceEngine
from vaux.formats.conllu import Sentence
from vaux.language import Language
from vaux.learning.argument_scores import Argument, ArgumentEvaluation, marks_agents
from vaux.learning.evaluation import Evaluation
from vaux.learning.gold import GoldReader
from vaux.learning.lessons import Interpreter
from vaux.learning.teacher import Teacher, default_folder
from vaux.learning.treebanks import read_treebanks
from vaux.lexicon.lexicon import Lexicon
from vaux.pipeline import Pipeline
from vaux.sources import Additions, with_shipped
from vaux.tagging.dense import Floats, Numbers
from vaux.tagging.network import UNIT
from vaux.tagging.ranker import Ranker
from vaux.tagging.words import MOST_READINGS

SENTENCES = 400  # in one batch


class TeacherRanker(Ranker):
    """Ranks the tokens of one text."""

    def __init__(self, teacher: Teacher, engine: ReferenceEngine, text: str) -> None:
        numbers, *spans = engine.vocabulary.scan(text)
        rows, *choices = teacher.labels(text).at(np.column_stack(spans))
        words = engine.vocabulary.words
        interpreter = Interpreter(engine.lexicon, teacher.inventory, words, {}, MOST_READINGS)
        shares = interpreter.shares(numbers[rows], *choices) + 1e-9
        costs = UNIT * np.log(shares.max(axis=1, keepdims=True) / shares)
        counts = np.array([len(word.tags) for word in words])[numbers[rows]]
        costs[np.arange(MOST_READINGS) >= counts[:, None]] = np.inf
        self._costs = rows, costs.T

    def costs(self, numbers: Numbers) -> Iterator[tuple[Numbers, Floats]]:
        yield self._costs


def evaluate(lang: str, sentences: list[Sentence], teacher: Teacher | None) -> Evaluation:
    language = Language(with_shipped(Additions(lang)))
    evaluation = Evaluation(GoldReader(language.lexicon))
    for start in range(0, len(sentences), SENTENCES):
        batch, engine = sentences[start : start + SENTENCES], language.reference()
        text = "\n\n".join(sentence.text for sentence in batch)
        if teacher:
            engine.ranker = TeacherRanker(teacher, engine, text)
        [whole], origin = engine.read([text]), 0
        for sentence in batch:
            first = bisect.bisect_left(whole.ends, origin + 1) - 1
            last = bisect.bisect_right(whole.ends, origin + len(sentence.text))
            starts, ends = (
                [n - origin for n in offsets[first:last]] for offsets in (whole.starts, whole.ends)
            )
            part = replace(whole, starts=starts, ends=ends, symbols=whole.symbols[first:last])
            evaluation.add(sentence, part.groups(sentence.text))
            origin += len(sentence.text) + 2
    return evaluation


def tree_scores(
    lexicon: Lexicon, files: list[list[Sentence]], teacher: Teacher
) -> ArgumentEvaluation:
    evaluation = ArgumentEvaluation(lexicon)
    sentences = [pair for file in files for pair in itertools.product(file, [marks_agents(file)])]
    for start in range(0, len(sentences), SENTENCES):
        batch, origin = sentences[start : start + SENTENCES], 0
        text = "\n\n".join(sentence.text for sentence, _ in batch)
        trees = teacher.inventory.sentences(text, teacher.labels(text))
        found = [argument for tree in trees for argument in evaluation.in_tree(tree)]
        for sentence, has_agents in batch:
            inside = [
                Argument(role, *((first - origin, end - origin) for first, end in spans))
                for role, *spans in found
                if 0 <= spans[0][0] - origin < len(sentence.text)
            ]
            evaluation.add(sentence, inside, [], has_agents)
            origin += len(sentence.text) + 2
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
    train, *files = (
        [sentence for _, sentence in read_treebanks(paths, lexicon)]
        for paths in (options.train, *([path] for path in options.treebanks))
    )
    sentences = list(itertools.chain(*files))
    teacher = Teacher(
        options.teacher,
        lexicon,
        train,
        options.teacher_dir,
        seed=options.seed,
        epochs=options.teacher_epochs,
        progress=lambda steps, name, unit: tqdm(steps, name, unit=unit, disable=None),
    )
    scores = [evaluate(options.lang, sentences, candidate).tallies for candidate in (teacher, None)]
    print(f"{'F1':10}{'teacher':>9}{'tagger':>9}")
    for measure, tally in scores[0].items():
        if tally.found + tally.missed:
            print(f"{measure:10}{tally.f1:9.1f}{scores[1][measure].f1:9.1f}")
    for measure, tally in tree_scores(lexicon, files, teacher).tallies.items():
        if tally.found + tally.missed:
            print(f"{measure:10}{tally.f1:9.1f}")


if __name__ == "__main__":
    main()
