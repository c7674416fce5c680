"""How the weights of a passage's features become its evidence, in training and serving alike."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]

_SHORT_MESSAGE = 4
_LONG_MESSAGE = 80
PASSAGE_SHARE = 0.25


def length_scale(words: NDArray[np.intp]) -> Floats:
    """Return the factor for the summed weights of a passage of so many words.

    Past a long message's length the sum becomes a mean, so that sheer length adds nothing.
    """
    return ((words + _SHORT_MESSAGE) * np.maximum(words / _LONG_MESSAGE, 1)) ** -0.5


def pool(whole: Floats, strongest: Floats, allowance: Floats | float) -> Floats:
    """Move a message's evidence part of the way to that of its strongest passage.

    The rest of a message can excuse that passage, but only by `allowance`. That is what keeps
    friendly padding from hiding a threat.
    """
    return np.maximum(whole + PASSAGE_SHARE * (strongest - whole), strongest - allowance)
