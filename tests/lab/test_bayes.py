import math

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.naive_bayes import MultinomialNB

from fwsite.classifier import english
from fwsite.files.labelled import Labelled
from fwsite.lab.bayes import Counts, PlainBayes, read_counts, shipped_bayes
from fwsite.lab.rebuild import count_words, rebuild


def test_a_small_case_comes_out_as_by_hand():
    bayes = PlainBayes(Counts(2, 6), {"you": Counts(2, 3), "fool": Counts(1, 0)})
    working = bayes.work_out("You FOOL, you walrus")
    assert (bayes.totals, bayes.prior_weight) == ((5, 5), -1.099)
    assert working.steps == [
        ("you", (2, 3), (0.6, 0.8), -0.288, -1.387),
        ("fool", (1, 0), (0.4, 0.2), 0.693, -0.694),
    ]
    assert working.unknown_words == ["walrus"]
    assert working.probability == pytest.approx(1 / 3, abs=0.001)


def test_it_agrees_with_scikit_learn():
    chance, names = np.random.default_rng(0), list("abcdefgh")
    has_word, labels = chance.random((200, 8)) < 0.3, chance.random(200) < 0.4
    texts = [" ".join(np.compress(row, names)) for row in has_word]
    bayes = count_words(
        Labelled(text, {"nonneutral": label}) for text, label in zip(texts, labels, strict=True)
    )
    theirs = MultinomialNB(alpha=1).fit(has_word, labels).predict_proba(has_word)[:, 1]
    assert [bayes.work_out(text).probability for text in texts] == pytest.approx(theirs, abs=0.001)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.sampled_from(["you", "idiot", "Thanks", "don’t"]) | st.text(max_size=5)))
def test_the_weights_add_up_in_any_order(parts):
    bayes = shipped_bayes()
    working = bayes.work_out(" ".join(parts))
    total = bayes.prior_weight + sum(step.weight for step in working.steps)
    assert math.isclose(working.log_odds, total, abs_tol=1e-9)
    assert bayes.work_out(" ".join(reversed(parts))).log_odds == working.log_odds


def test_rebuilding_counts_the_corpus_but_not_the_test_set(tmp_path):
    rows = ["zorblat zorblat,1"] * 3 + ["zorblat,0", "zorblat,", "quenwick,1"]
    rows += [f'"{english.checks()[0].text}",1'] * 5000
    (tmp_path / "school-train.csv").write_text("\n".join(["text,nonneutral", *rows]))
    result = CliRunner().invoke(rebuild, [str(tmp_path), "--out", str(tmp_path / "counts.csv")])
    assert result.exit_code == 0, result.output
    bayes = read_counts(tmp_path / "counts.csv")
    assert bayes.words["zorblat"] == (3, 1)
    assert "quenwick" not in bayes.words
    assert bayes.words["jewish"].abusive < 5000
