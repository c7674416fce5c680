"""A better view of a large corpus for `nb-lr` to learn from, at no cost when scoring."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from fwsite.classifier.features import character_grams
from fwsite.classifier.training.fitting import Prepared

# A word has many character n-grams, which at full value would drown its other features.
_GRAM_VALUE = 0.4


def rebased(data: Prepared) -> Prepared:
    """Give common words their character n-grams too, and scale each feature by its rarity.

    Both steps are linear, so they fold back into one weight for each feature.
    """
    rarity = np.log(len(data.labels) / (data.matrix.getnnz(axis=0) + 1))
    values = np.where([name.startswith("#") for name in data.features], _GRAM_VALUE, 1)
    basis = (_with_grams(data) @ sparse.diags(values * rarity / rarity.mean())).tocsr()
    return replace(data, matrix=data.matrix @ basis, basis=basis)


def _with_grams(data: Prepared) -> sparse.csr_matrix:
    """Return the matrix that maps each feature to itself, and a common word to its n-grams too."""
    numbers = {name: number for number, name in enumerate(data.features)}
    links = [(number, number) for number in numbers.values()]
    links += [
        (numbers[word], numbers[gram])
        for word in data.language.words[: data.language.common]
        for gram in character_grams(word)
        if word in numbers and gram in numbers
    ]
    return sparse.csr_matrix((np.ones(len(links)), np.transpose(links)))
