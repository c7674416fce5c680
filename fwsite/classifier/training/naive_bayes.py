"""Multinomial Naive Bayes, the heart of the classifier.

Bayes' rule gives the odds that a message belongs to a class, such as "offensive". The naive step
is to assume that, within a class, the message's features f occur independently of each other:

    P(class | message)      P(class)                P(f | class)
    ------------------  =  ----------  x  product  --------------
    P(other | message)      P(other)       over f   P(f | other)

In logarithms the product becomes a sum, so scoring only has to add up one weight a feature:

    log odds  =  log prior odds  +  sum over f of r[f]

    r  =  log( (p / sum(p)) / (q / sum(q)) )

    p[f]  =  alpha + the number of messages in the class that have f
    q[f]  =  alpha + the number of other messages that have f

`alpha` is the smoothing. Without it, one word that was never seen in a class would rule that
class out. A feature counts once however often a message repeats it, which suits short texts.

Wang and Manning, "Baselines and Bigrams" (ACL 2012), use these log-count ratios as the inputs of
a second classifier. nb-lr does the same.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fwsite.classifier.pooling import Floats


def log_count_ratios(
    messages: sparse.csr_matrix, labels: NDArray[np.int8], weights: Floats, alpha: float
) -> Floats:
    """Return r. `messages` has a row for each message and a column for each feature.

    The prior is left out, because the model's output layer learns a bias that takes its place.
    """
    has_feature = messages.sign()
    in_class = (weights * (labels == 1)) @ has_feature
    in_others = (weights * (labels == 0)) @ has_feature
    p = alpha + in_class
    q = alpha + in_others
    r = np.log((p / p.sum()) / (q / q.sum()))
    never_seen = in_class + in_others == 0
    return np.where(never_seen, 0, r)
