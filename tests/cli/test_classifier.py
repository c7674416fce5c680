import json

import pytest
from click.testing import CliRunner

from fwsite.classifier import describe, load
from fwsite.cli import main
from tests.classifier.italian import EXAMPLES


def fwsite(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def write(path, examples):
    lines = ["text;label", *(f"{text};{label}" for text, label in examples)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.fixture
def examples(tmp_path):
    return write(tmp_path / "examples.csv", EXAMPLES)


def test_train_then_evaluate(examples, tmp_path):
    out = tmp_path / "italian.model"
    trained = fwsite("train", examples, examples, "--out", out, "--algorithm", "nb")
    assert trained.exit_code == 0
    assert "Learning violence" in trained.stderr
    assert load(out).algorithm == "nb"
    assert describe(out)["trained_on"] == 2 * len(EXAMPLES)
    assert describe(out)["figures"]["rows"] < len(EXAMPLES)

    figures = json.loads(fwsite("evaluate", examples, "--model", out, "--json").stdout)
    assert figures["level1"]["f1"] > 0.9
    assert set(figures["level2"]["classes"]) == {"violence", "offensive"}


def test_cross_validation_prints_only_json_on_standard_output(examples):
    result = fwsite("evaluate", examples, "--folds", 2, "--algorithm", "nb", "--json")
    figures = json.loads(result.stdout)
    assert (figures["algorithm"], figures["folds"], figures["rows"]) == ("nb", 2, len(EXAMPLES))
    assert figures["level2"]["macro_f1"] > 0.8
    assert "Fold 2 of 2" in result.stderr


def test_the_table_shows_the_shipped_model_by_default(examples):
    table = fwsite("evaluate", examples).stdout
    assert all(
        word in table for word in ("nb-minilm on 64 messages", "kappa", "violence", "Training")
    )


def test_a_rare_class_gets_a_warning(tmp_path):
    examples = write(tmp_path / "rare.csv", [*EXAMPLES, ("che schifo", "vulgar")])
    result = fwsite("train", examples, "--out", tmp_path / "m.npz", "--algorithm", "nb")
    assert result.exit_code == 0
    assert "Too few examples of vulgar: 1 with it" in result.stderr


def test_too_few_examples_write_no_model(tmp_path):
    result = fwsite("train", write(tmp_path / "few.csv", EXAMPLES[:3]), "--out", tmp_path / "m.npz")
    assert result.exit_code == 1
    assert "Too few examples" in result.stderr
    assert not (tmp_path / "m.npz").exists()


def test_mistaken_arguments_are_explained(examples, tmp_path):
    assert "is damaged" in fwsite("evaluate", examples, "--model", examples).stderr
    assert (
        "either --model" in fwsite("evaluate", examples, "--model", examples, "--folds", 2).stderr
    )
    assert (
        "only nb-lr"
        in fwsite("evaluate", examples, "--algorithm", "nb-minilm", "--folds", 2).stderr
    )
    assert "overwrite" in fwsite("train", examples, "--out", examples).stderr
    assert "does not exist" in fwsite("train", examples, "--out", tmp_path / "no/m.npz").stderr
