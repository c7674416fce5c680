import numpy as np
import pytest

from fwsite.classifier.samples import SAMPLES
from fwsite.classifier.training import corpus
from fwsite.vocabulary import ABUSE_CLASSES


@pytest.mark.parametrize("category", [*ABUSE_CLASSES, "political"])
def test_samples_are_spread_over_the_range_of_scores(model, category):
    scores = sorted(model.score(text)[category] for text in SAMPLES[category])
    assert len(set(SAMPLES[category])) >= 20
    assert np.diff([0, *scores, 1]).max() < 0.15


def test_samples_are_kept_out_of_training():
    def letters(text):
        return "".join(filter(str.isalpha, text.lower()))

    trained_on = {letters(row.text) for row in corpus.training_rows([])[0]}
    assert [
        text for texts in SAMPLES.values() for text in texts if letters(text) in trained_on
    ] == []
