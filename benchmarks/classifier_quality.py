"""Measure the shipped classifiers on the public test files and on model-labelled wall messages.

Usage: python benchmarks/classifier_quality.py CORPUS_FOLDER [--leave-out SOURCE...]

With --leave-out, the default algorithm is instead trained without those sources, and measured
on their test rows beside the shipped model.
"""

import argparse
import csv
import gzip
import json
from pathlib import Path

import numpy as np

from fwsite.classifier import ALGORITHMS, Model, load, shipped_path
from fwsite.classifier.training import corpus
from fwsite.classifier.training.evaluation import evaluate
from fwsite.vocabulary import ABUSE_CLASSES

WALL_MESSAGES = Path(__file__).parents[1] / "tests/classifier/wall_messages.txt"
BLOCKS_AT = 0.8
PADDING = (
    "Thanks for the lovely evening, everyone. The food was great and I hope we meet again soon. "
    "Good luck with your exams next week, and say hello to your parents from me."
)


def worst(model: Model, text: str) -> float:
    scores = model.score(text)
    return max(scores[name] for name in ABUSE_CLASSES)


def public_figures(model: Model, folder: Path) -> None:
    test = [row for row, _ in corpus.read(folder, "test")]
    figures = evaluate(model, test)
    both = figures["end_to_end"]
    print(f"  non-neutral F1 {figures['level1']['f1']}")
    print(f"  five classes: mean AUC {both['macro_auc']}, macro F1 {both['macro_f1']}")
    scores = model.score_many(row.text for row in test)
    for name, row in both["classes"].items():
        near = [
            example.labels[name]
            for example, score in zip(test, scores, strict=True)
            if name in example.labels and 0.7 <= score[name] < 0.9
        ]
        print(f"    {name}: AUC {row['auc']}, F1 {row['f1']}, true near 0.8: {np.mean(near):.2f}")
    everyday = [worst(model, row.text) for row, _ in corpus.read(folder, "everyday-test")]
    print(f"  everyday blocked {np.mean(np.array(everyday) >= BLOCKS_AT):.2%}")
    political = evaluate(model, [row for row, _ in corpus.read(folder, "political-test")])
    print(f"  political F1 {political['political']['f1']}")
    print(f"  spans: mean character F1 {span_f1(model, folder):.3f}")


def span_f1(model: Model, folder: Path) -> float:
    results = []
    with gzip.open(folder / "spans.csv.gz", "rt", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if truth := set(json.loads(row["spans"])):
                found = {
                    at for span in model.spans(row["text"], "nonneutral") for at in range(*span)
                }
                results.append(2 * len(truth & found) / (len(truth) + len(found)))
    return float(np.mean(results))


def wall_figures(model: Model) -> None:
    for section in WALL_MESSAGES.read_text(encoding="utf-8").split("\n[")[1:]:
        kind, _, lines = section.partition("]\n")
        texts = lines.strip().splitlines()
        if kind == "political":
            found = sum(model.score(text)[kind] >= 0.5 for text in texts)
            print(f"  wall, political: {found} of {len(texts)} at 0.5")
            continue
        blocked = sum(worst(model, text) >= BLOCKS_AT for text in texts)
        padded = sum(worst(model, f"{PADDING} {text}. {PADDING}") >= BLOCKS_AT for text in texts)
        print(f"  wall, {kind}: {blocked} of {len(texts)} blocked, {padded} when padded")


def unseen_sources(folder: Path, sources: list[str]) -> None:
    public = corpus.read(folder, *corpus.TRAINING_FILES)
    kept = [(row, source) for row, source in public if source not in sources]
    (model,) = corpus.train_english(kept, ALGORITHMS[:1], print)
    test = corpus.read(folder, "test")
    for source in sources:
        rows = [row for row, name in test if name == source]
        for title, measured in (("left out", model), ("shipped", load())):
            figures = evaluate(measured, rows)
            classes = {name: row["auc"] for name, row in figures["end_to_end"]["classes"].items()}
            first = figures["level1"]
            print(f"{source}, {title}: non-neutral F1 {first['f1']}, AUC {first['auc']}; {classes}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--leave-out", nargs="+", metavar="SOURCE")
    arguments = parser.parse_args()
    if arguments.leave_out:
        unseen_sources(arguments.folder, arguments.leave_out)
        return
    for algorithm in ALGORITHMS:
        print(algorithm)
        model = load(shipped_path(algorithm))
        public_figures(model, arguments.folder)
        wall_figures(model)


if __name__ == "__main__":
    main()
