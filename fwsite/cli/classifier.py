"""`fwsite train` and `fwsite evaluate`: instructors' own models and measurements."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import compress
from pathlib import Path

import click

from fwsite.classifier import ALGORITHMS, SHIPPED_MODELS, Model, ModelFileError, load, shipped_path
from fwsite.classifier.training import evaluation, fitting
from fwsite.classifier.training.dataset import DataError, assign_folds, label_matrix
from fwsite.files.errors import FileError
from fwsite.files.labelled import Labelled, read_labelled

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_MIN_ROWS_TO_MEASURE = 100
_MEASURES = ("precision", "recall", "f1", "accuracy", "kappa", "auc")

_no_context = click.option("--no-context", is_flag=True, help="Ignore the context column.")


@click.command()
@click.argument("files", metavar="CSV...", nargs=-1, required=True, type=_FILE)
@click.option(
    "--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The model file."
)
@click.option("--algorithm", type=click.Choice(ALGORITHMS), default="nb-lr", show_default=True)
@_no_context
def train(files: tuple[Path, ...], out: Path, algorithm: str, no_context: bool) -> None:
    """Train a classifier on labelled messages, in any language.

    A file needs a "text" column, and either a "label" column or a column of 1 and 0 for each
    class. A "context" column is optional.
    """
    if not out.parent.is_dir():
        raise click.ClickException(f"The folder {out.parent} does not exist.")
    if out.exists() and any(map(out.samefile, files)):
        raise click.ClickException(f"--out would overwrite the examples in {out}.")
    with _plain_errors():
        rows = _read(files, no_context)
        _warn_of_shortages(rows)
        model = _measured(fitting.train(rows, algorithm, _progress), rows)
    try:
        model.save(out)
    except OSError as error:
        raise click.ClickException(f"Cannot write {out}: {error.strerror}.") from error
    click.echo(f"Trained {algorithm} on {len(rows):,} messages and saved it as {out}.")


@click.command()
@click.argument("file", metavar="CSV", type=_FILE)
@click.option("--model", type=_FILE, help="The model to measure. Default: the shipped one.")
@click.option("--folds", type=click.IntRange(min=2), help="Cross-validate with this many folds.")
@click.option("--algorithm", type=click.Choice(SHIPPED_MODELS), help="Default with --folds: nb-lr.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a table.")
@_no_context
def evaluate(
    file: Path,
    model: Path | None,
    folds: int | None,
    algorithm: str | None,
    as_json: bool,
    no_context: bool,
) -> None:
    """Measure a model, or cross-validate an algorithm, on labelled messages."""
    if model and (folds or algorithm):
        raise click.UsageError("Give either --model, or --folds and --algorithm.")
    algorithm = algorithm or (ALGORITHMS if folds else SHIPPED_MODELS)[0]
    if folds and algorithm not in ALGORITHMS:
        raise click.UsageError(f"--folds trains models, which only {', '.join(ALGORITHMS)} can do.")
    with _plain_errors():
        rows = _read([file], no_context)
        if folds:
            _warn_of_shortages(rows)
            figures = evaluation.cross_validate(rows, algorithm, folds, _progress)
        else:
            _progress(f"Scoring {len(rows):,} messages")
            figures = evaluation.evaluate(load(model or shipped_path(algorithm)), rows)
    click.echo(json.dumps(figures, indent=2) if as_json else "\n".join(_table(figures)))


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (DataError, FileError, ModelFileError) as error:
        raise click.ClickException(str(error)) from error


def _progress(step: str) -> None:
    # Standard output is kept for the result, which may be JSON.
    click.echo(step, err=True)


def _read(files: Sequence[Path], no_context: bool) -> list[Labelled]:
    rows = [row for file in files for row in read_labelled(file)]
    return [replace(row, context="") for row in rows] if no_context else rows


def _warn_of_shortages(rows: list[Labelled]) -> None:
    for shortage in fitting.shortages(label_matrix(row.labels for row in rows)):
        click.echo(f"Warning: {shortage}", err=True)


def _measured(model: Model, rows: list[Labelled]) -> Model:
    """Add the figures of a twin model that was trained without a fifth of the rows."""
    if len(rows) < _MIN_ROWS_TO_MEASURE:
        return model
    _progress("Measuring on a held-out fifth")
    held_out = assign_folds(rows, 5) == 0
    try:
        twin = fitting.train(list(compress(rows, ~held_out)), model.algorithm)
    except DataError:
        return model
    figures = evaluation.evaluate(twin, list(compress(rows, held_out)))
    return evaluation.with_figures(model, figures, "a held-out fifth of its training files")


def _table(figures: evaluation.Figures) -> Iterator[str]:
    yield f"{figures['algorithm']} on {figures['rows']:,} messages\n"
    yield " " * 14 + "".join(f"{heading:>10}" for heading in (*_MEASURES, "support"))
    yield "Level 1"
    yield _line("nonneutral", figures["level1"])
    parts = {"level2": "Level 2, on non-neutral messages", "end_to_end": "Both levels, at 0.5"}
    for part, title in parts.items():
        if figures[part]["classes"]:
            yield title
            yield from (_line(name, row) for name, row in figures[part]["classes"].items())
            yield _line("mean", {k.removeprefix("macro_"): v for k, v in figures[part].items()})
    if figures["political"]:
        yield "Topic"
        yield _line("political", figures["political"])
    yield f"\nTraining took {figures['training_seconds']:.1f} s."


def _line(name: str, row: evaluation.Figures) -> str:
    cells = ["-" if row[measure] is None else f"{row[measure]:.3f}" for measure in _MEASURES]
    cells.append(str(row.get("support", "")))
    return (f"  {name:<12}" + "".join(f"{cell:>10}" for cell in cells)).rstrip()
