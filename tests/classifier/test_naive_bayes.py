import numpy as np
from scipy import sparse
from sklearn.naive_bayes import MultinomialNB

from fwsite.classifier.training.naive_bayes import log_count_ratios


def test_the_ratios_are_those_of_scikit_learn():
    chance = np.random.default_rng(0)
    counts = chance.integers(0, 3, (40, 12))
    labels, weights = chance.integers(0, 2, 40), chance.random(40)
    bayes = MultinomialNB(alpha=0.3).fit(counts > 0, labels, sample_weight=weights)
    ratios = log_count_ratios(sparse.csr_matrix(counts), labels, weights, alpha=0.3)
    assert np.allclose(ratios, bayes.feature_log_prob_[1] - bayes.feature_log_prob_[0])
