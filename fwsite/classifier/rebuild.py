"""Rebuild the shipped models: `python -m fwsite.classifier.rebuild CORPUS_FOLDER`."""

from dataclasses import replace
from pathlib import Path

import click

from fwsite.classifier import ALGORITHMS, DEFAULT_MODEL, SHIPPED_MODELS, Model, load, shipped_path
from fwsite.classifier.encoder import Encoder
from fwsite.classifier.training import corpus, evaluation, mixing
from fwsite.classifier.training.lessons import Course
from fwsite.classifier.wording import Wording


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--model",
    "names",
    type=click.Choice(SHIPPED_MODELS),
    multiple=True,
    default=ALGORITHMS,
    help="May be repeated. Default: the three without an encoder.",
)
@click.option(
    "--checkpoints",
    type=click.Path(file_okay=False, path_type=Path),
    default="build/checkpoints",
    show_default=True,
    help="Where nb-minilm's training is saved and resumed. Empty it to start afresh.",
)
def rebuild(folder: Path, names: tuple[str, ...], checkpoints: Path) -> None:
    """Train shipped models on the corpus, and store their test figures in them."""
    try:
        test = [row for row, _ in corpus.read(folder, "test", "political-test")]
        models: list[Model] = []
        if plain := [name for name in names if name in ALGORITHMS]:
            public = corpus.read(folder, *corpus.TRAINING_FILES)
            models += corpus.train_english(public, plain, click.echo)
        if DEFAULT_MODEL in names:
            models.append(_with_encoder(folder, checkpoints))
    except FileNotFoundError as error:
        raise click.ClickException(f"The corpus lacks {error.filename}.") from error
    for model in models:
        figures = evaluation.evaluate(model, test)
        measured = evaluation.with_figures(model, figures, "the public corpus's test files")
        measured.save(shipped_path(model.algorithm))
        click.echo(f"Saved {model.algorithm}: first-level F1 {figures['level1']['f1']}")


def _with_encoder(folder: Path, checkpoints: Path) -> Model:
    try:
        from fwsite.classifier.training import fine_tuning, network
    except ImportError as error:
        raise click.ClickException(f"{error}. docs/classifier.md says what to install.") from error

    checkpoints.mkdir(parents=True, exist_ok=True)
    if not (checkpoints / "bayes.npz").exists():
        mixing.train_bayes(folder, click.echo).save(checkpoints / "bayes.npz")
    bayes = load(checkpoints / "bayes.npz")
    wording = Wording(bayes.parameters.language)
    tuned, seconds = fine_tuning.fine_tune(
        Course(folder),
        lambda text: wording(bayes.reader.plain_text(text)).text,
        checkpoints / "encoder.pt",
    )
    graph = network.exported(tuned)
    click.echo("Fitting the mixture to the 8-bit encoder")
    model = mixing.mix(bayes, Encoder(lambda: graph, network.starting_tokenizer().to_str()), folder)
    about = dict(model.parameters.about)
    about["training_seconds"] += round(seconds)
    return type(model)(replace(model.parameters, about=about))


if __name__ == "__main__":
    rebuild()
