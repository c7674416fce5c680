"""Learn the word weights that tell which messages are worth searching for distress."""

from itertools import chain

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LogisticRegression

from fwsite.classifier.despair import screened, words_and_pairs
from fwsite.classifier.training.lessons import is_for_validation
from fwsite.classifier.words import WordReader
from fwsite.files.labelled import Labelled

_SHARE_SEARCHED = 0.12  # of everyday comments; nearly all distress is among these
_MIN_WEIGHT = 0.05


def learn_distress_words(packs: dict[str, list[Labelled]], reader: WordReader) -> dict[str, float]:
    def words(row: Labelled) -> list[str]:
        return reader.words(reader.plain_text(row.text).text)

    rows = [
        *packs["school"],
        *packs["distress"],
        *packs["chat"][:15_000],
        *packs["everyday"][:8000],
    ]
    rows = [row for row in rows if not is_for_validation(row)]
    counter = CountVectorizer(
        analyzer=lambda row: chain(*words_and_pairs(words(row))), binary=True, min_df=2
    )
    regression = LogisticRegression(C=0.3, class_weight="balanced", max_iter=500)
    regression.fit(counter.fit_transform(rows), [row.labels.get("distress", 0) for row in rows])
    learnt = zip(
        counter.get_feature_names_out(), regression.coef_[0].round(3).tolist(), strict=True
    )
    weights = {name: weight for name, weight in learnt if abs(weight) >= _MIN_WEIGHT}
    everyday = [screened(words(row), weights) for row in packs["everyday"][-3000:]]
    return weights | {"": -float(np.quantile(everyday, 1 - _SHARE_SEARCHED))}
