from dataclasses import replace

import numpy as np
import pytest
from sklearn import metrics

from fwsite.classifier import ALGORITHMS, Model, english, load, shipped_path
from fwsite.classifier.training.dataset import DataError, assign_folds
from fwsite.classifier.training.evaluation import evaluate
from fwsite.classifier.training.fitting import train
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import ABUSE_CLASSES
from tests.classifier.italian import EXAMPLES, OPENINGS


def labelled(text, label, context=""):
    return Labelled(text, {name: int(name == label) for name in ABUSE_CLASSES}, context)


ROWS = [labelled(*example) for example in EXAMPLES]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_algorithm_learns_another_language(algorithm):
    model = train(ROWS, algorithm)
    threat = model.score("stasera ti ammazzo")
    assert threat["violence"] > 0.5 > threat["offensive"]
    assert threat["sex"] == threat["political"] == 0
    assert model.score("ci vediamo al mare")["nonneutral"] < 0.5
    assert model.spans("stasera ti ammazzo", "violence")[-1] == (11, 18)
    assert bool(len(model.parameters.head.centres)) == (algorithm == "rbfn")


def test_a_script_without_spaces_can_be_learnt():
    phrases = {"你是笨蛋": "offensive", "谢谢你的礼物": "neutral"}
    rows = [
        labelled(day + text, phrases[text]) for text in phrases for day in "一二三四五六七八九十"
    ]
    model = train(rows, "nb-lr")
    assert model.score("真是个笨蛋")["offensive"] > 0.5 > model.score("谢谢礼物")["offensive"]


def test_context_helps_but_cannot_block_an_innocent_message():
    rows = [
        labelled(text, label, "amici" if label == "neutral" else "rissa")
        for text, label in EXAMPLES
    ]
    rows += [labelled(f"{opening}vieni fuori", "violence", "rissa") for opening in OPENINGS]
    rows += [labelled(f"vieni fuori {opening}", "neutral", "amici") for opening in OPENINGS]
    model = train(rows, "nb-lr")
    quarrel, friends = model.score_many(["vieni fuori"] * 2, ["rissa", "amici"])
    assert quarrel["nonneutral"] > 0.5 > friends["nonneutral"]
    assert model.score("che bella giornata", "rissa")["nonneutral"] <= 0.6


def test_one_sided_examples_are_refused():
    with pytest.raises(DataError, match="has 32 and 0"):
        train([row for row in ROWS if not any(row.labels.values())], "nb")


def test_copies_of_a_message_share_a_fold():
    folds = assign_folds(ROWS + ROWS, 5)
    assert (folds[: len(ROWS)] == folds[len(ROWS) :]).all()
    assert np.ptp(np.bincount(folds)) <= 2


def test_figures_agree_with_scikit_learn(model):
    rows = english.checks()
    truth = [row.labels["nonneutral"] for row in rows]
    said = [model.score(row.text)["nonneutral"] >= 0.5 for row in rows]
    figures = evaluate(model, rows)["level1"]
    for name, measure in {
        "precision": metrics.precision_score,
        "recall": metrics.recall_score,
        "f1": metrics.f1_score,
        "accuracy": metrics.accuracy_score,
        "kappa": metrics.cohen_kappa_score,
    }.items():
        assert figures[name] == pytest.approx(measure(truth, said), abs=1e-4)


def test_every_training_pattern_fills_in_completely():
    texts = [row.text for row in english.examples(5)]
    assert len(texts) > 1000
    assert [text for text in texts if not text or set(text) & set("{|}")] == []


def test_a_stored_model_keeps_its_words_in_letter_variants():
    model = load(shipped_path("nb-lr"))
    features = ["バ" if name == "idiot" else name for name in model.parameters.features]
    japanese = Model(replace(model.parameters, features=features))
    assert japanese.score("バ")["offensive"] > 0.5 > model.score("バ")["offensive"]
