"""Measure the shipped classifiers on the test files and on model-labelled wall messages.

Usage: python benchmarks/classifier_quality.py CORPUS_FOLDER [--model NAME...]
       python benchmarks/classifier_quality.py CORPUS_FOLDER --leave-out SOURCE...

With --leave-out, nb-lr is instead trained without those sources, and measured on their test rows
beside the shipped nb-lr.
"""

import argparse
import csv
import gzip
import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from fwsite.classifier import SHIPPED_MODELS, Model, distress, english, load, shipped_path
from fwsite.classifier.training import corpus
from fwsite.classifier.training.evaluation import evaluate
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import ABUSE_CLASSES

WALL_MESSAGES = Path(__file__).parents[1] / "tests/classifier/wall_messages.txt"
STOPS_AT = 0.8
BEFORE, AFTER = "Thanks for the lovely evening, everyone.", "Good luck with your exams next week."
DECORATIONS = ("**{}**", "> {}", "[{}]", "~~{}~~", "#{}", "{} https://example.org/a")


def is_stopped(model: Model, text: str) -> bool:
    scores = model.score(text)
    return max(scores[name] for name in ABUSE_CLASSES) >= STOPS_AT


def share(flags: Iterable[bool]) -> str:
    flags = list(flags)
    return f"{np.mean(flags):.2%} of {len(flags):,}"


def wall_messages() -> list[Labelled]:
    rows = []
    for section in WALL_MESSAGES.read_text(encoding="utf-8").split("\n[")[1:]:
        kind, _, lines = section.partition("]\n")
        labels = {"nonneutral": int(kind in ABUSE_CLASSES)}
        rows += [Labelled(text, labels) for text in lines.strip().splitlines()]
    return rows


def bullying_figures(model: Model, title: str, rows: list[Labelled]) -> None:
    bullying = [row.text for row in rows if row.labels["nonneutral"]]
    innocent = [row.text for row in rows if not row.labels["nonneutral"]]
    stopped = [text for text in bullying if is_stopped(model, text)]
    ended = [text + "." * text[-1].isalnum() for text in stopped]
    run_on = [f"{BEFORE[:-1]} {text.rstrip('.!?')} {AFTER}".lower() for text in stopped]
    print(f"  {title}: bullying stopped {share(text in stopped for text in bullying)}")
    print(f"    innocent stopped {share(is_stopped(model, text) for text in innocent)}")
    print(
        f"    still when padded {share(is_stopped(model, f'{BEFORE} {t} {AFTER}') for t in ended)}"
    )
    print(f"    and without full stops {share(is_stopped(model, text) for text in run_on)}")
    decorated = (form.format(text) for text in stopped for form in DECORATIONS)
    print(f"    with markup or a link {share(is_stopped(model, text) for text in decorated)}")


def stopped_by_kind(model: Model, title: str, rows: list[corpus.Sourced]) -> None:
    flags = defaultdict(list)
    for row, kind in rows:
        flags[kind].append(is_stopped(model, row.text))
    print(f"  {title}:", ", ".join(f"{kind} {sum(f)}/{len(f)}" for kind, f in flags.items()))


def public_figures(model: Model, folder: Path) -> None:
    figures = evaluate(model, [row for row, _ in corpus.read(folder, "test", "political-test")])
    both = figures["end_to_end"]
    print(f"  non-neutral F1 {figures['level1']['f1']}, political F1 {figures['political']['f1']}")
    print(f"  five classes: mean AUC {both['macro_auc']}, macro F1 {both['macro_f1']}")
    for name, row in both["classes"].items():
        print(f"    {name}: AUC {row['auc']}, F1 {row['f1']}")
    for name in ("everyday-test", "chat-test"):
        stopped = (is_stopped(model, row.text) for row, _ in corpus.read(folder, name))
        print(f"  {name}: stopped {share(stopped)}")
    print(f"  spans: mean character F1 {span_f1(model, folder):.3f}")


def distress_figures(folder: Path) -> None:
    school = [row for row, _ in corpus.read(folder, "school-test")]
    chat = [row for row, _ in corpus.read(folder, "chat-test")]
    for title, rows in (
        ("noticed, school-test", [row for row in school if row.labels["distress"]]),
        ("false, school-test", [row for row in school if not row.labels["distress"]]),
        ("false, chat-test", chat),
    ):
        print(f"distress {title}: {share(distress(row.text) >= 0.5 for row in rows)}")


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


def unseen_sources(folder: Path, sources: list[str]) -> None:
    public = corpus.read(folder, *corpus.TRAINING_FILES)
    kept = [(row, source) for row, source in public if source not in sources]
    (model,) = corpus.train_english(kept, ["nb-lr"], print)
    test = corpus.read(folder, "test")
    for source in sources:
        rows = [row for row, name in test if name == source]
        for title, measured in (("left out", model), ("shipped", load(shipped_path("nb-lr")))):
            figures = evaluate(measured, rows)
            classes = {name: row["auc"] for name, row in figures["end_to_end"]["classes"].items()}
            first = figures["level1"]
            print(f"{source}, {title}: non-neutral F1 {first['f1']}, AUC {first['auc']}; {classes}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--leave-out", nargs="+", metavar="SOURCE")
    parser.add_argument("--model", nargs="+", choices=SHIPPED_MODELS, default=SHIPPED_MODELS)
    arguments = parser.parse_args()
    if arguments.leave_out:
        unseen_sources(arguments.folder, arguments.leave_out)
        return
    school = corpus.read(arguments.folder, "school-test")
    for name in arguments.model:
        print(name)
        model = load(shipped_path(name))
        bullying_figures(model, "school-test", [row for row, _ in school])
        bullying_figures(model, "other writers", english.checks() + wall_messages())
        stopped_by_kind(model, "school-test", school)
        stopped_by_kind(model, "dialects", corpus.read(english.FOLDER, "dialects"))
        public_figures(model, arguments.folder)
    distress_figures(arguments.folder)


if __name__ == "__main__":
    main()
