"""Count the lab's words again: `python -m fwsite.lab.rebuild CORPUS_FOLDER`."""

import csv
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import click

from fwsite.classifier import english
from fwsite.classifier.training import corpus
from fwsite.files.labelled import Labelled
from fwsite.lab.bayes import ALL_MESSAGES, COUNTS_FILE, Counts, PlainBayes, words_of

_MIN_MESSAGES = 3  # that a word must stand in


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), default=COUNTS_FILE)
def rebuild(folder: Path, out: Path) -> None:
    """Count in how many abusive and harmless messages each common word stands."""
    # Wall messages only. With the public comments added, so plain a model does much worse on
    # school-validation.csv, and takes "I am gay" for abuse.
    try:
        sourced = corpus.read(folder, "school-train") + corpus.read(english.FOLDER, "school-more")
    except FileNotFoundError as error:
        raise click.ClickException(f"The corpus lacks {error.filename}.") from error
    bayes = count_words(row for row, _ in sourced)
    with out.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["word", *Counts._fields])
        table.writerow([ALL_MESSAGES, *bayes.messages])
        table.writerows([word, *counts] for word, counts in sorted(bayes.words.items()))
    click.echo(f"Counted {len(bayes.words):,} words in {sum(bayes.messages):,} messages.")


def count_words(rows: Iterable[Labelled]) -> PlainBayes:
    test_set = {tuple(words_of(row.text)) for row in english.checks()}
    abusive: Counter[str] = Counter()
    harmless: Counter[str] = Counter()
    for row in rows:
        words = tuple(words_of(row.text))
        if "nonneutral" in row.labels and words not in test_set:
            (abusive if row.labels["nonneutral"] else harmless).update([ALL_MESSAGES, *words])
    messages = Counts(abusive.pop(ALL_MESSAGES), harmless.pop(ALL_MESSAGES))
    common = [word for word, count in (abusive + harmless).items() if count >= _MIN_MESSAGES]
    return PlainBayes(messages, {word: Counts(abusive[word], harmless[word]) for word in common})


if __name__ == "__main__":
    rebuild()
