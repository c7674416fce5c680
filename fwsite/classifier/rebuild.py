"""Rebuild the shipped models: `python -m fwsite.classifier.rebuild CORPUS_FOLDER`."""

from pathlib import Path

import click

from fwsite.classifier import ALGORITHMS, shipped_path
from fwsite.classifier.training import corpus, evaluation


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
def rebuild(folder: Path) -> None:
    """Train the three shipped models on the corpus, and store their test figures in them."""
    try:
        public = corpus.read(folder, *corpus.TRAINING_FILES)
        test = [row for row, _ in corpus.read(folder, "test", "political-test")]
    except FileNotFoundError as error:
        raise click.ClickException(f"The corpus lacks {error.filename}.") from error
    for model in corpus.train_english(public, ALGORITHMS, click.echo):
        figures = evaluation.evaluate(model, test)
        measured = evaluation.with_figures(model, figures, "the public corpus's test files")
        measured.save(shipped_path(model.algorithm))
        click.echo(f"Saved {model.algorithm}: first-level F1 {figures['level1']['f1']}")


if __name__ == "__main__":
    rebuild()
