"""Rebuild the link model: python -m fwsite.screening.links.training LINKS.csv.gz"""

import argparse
import csv
import gzip
import re
import zlib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score

from fwsite.screening.links.address import Address, parse_address
from fwsite.screening.links.everyday_shapes import everyday_addresses
from fwsite.screening.links.features import SLOTS, features
from fwsite.screening.links.judge import judge_with
from fwsite.screening.links.model import SHIPPED_MODEL, LinkModel

_FOLDS = 5
_INVERSE_REGULARISATION = 30.0
_MADE_UP_PER_EXAMPLE = 0.5
_MADE_UP_WEIGHT = 0.3
_FALSE_ALARM_SHARE = 0.01


class Example(NamedTuple):
    url: str
    address: Address
    phishing: bool


def read_examples(path: Path) -> list[Example]:
    """Read a CSV file, gzipped or not, with the columns `url` and `phishing`."""
    opener = gzip.open if path.suffix == ".gz" else open
    with opener(path, "rt", encoding="utf-8", newline="") as file:
        return _parsed([(row["url"], row["phishing"] == "1") for row in csv.DictReader(file)])


def _parsed(rows: Sequence[tuple[str, bool]]) -> list[Example]:
    return [Example(url, address, label) for url, label in rows if (address := parse_address(url))]


def train(examples: Sequence[Example]) -> tuple[LinkModel, np.ndarray]:
    """The model, and each example's risk from a model that never saw its domain.

    The bias is moved so that 1% of those unseen harmless addresses reach RISKY.
    """
    risks = _held_out_risks(examples)
    harmless = np.array([not example.phishing for example in examples])
    level = np.quantile(risks[harmless], 1 - _FALSE_ALARM_SHARE)
    model = _fit(examples)
    return LinkModel(model.weights, model.bias - float(np.log(level / (1 - level)))), risks


def _held_out_risks(examples: Sequence[Example]) -> np.ndarray:
    folds = np.array([zlib.crc32(e.address.bought_domain.encode()) % _FOLDS for e in examples])
    risks = np.zeros(len(examples))
    for fold in range(_FOLDS):
        model = _fit([examples[index] for index in np.flatnonzero(folds != fold).tolist()])
        for index in np.flatnonzero(folds == fold).tolist():
            risks[index] = judge_with(model, examples[index].url).risk
    return risks


def _fit(examples: Sequence[Example]) -> LinkModel:
    # One phishing campaign can supply hundreds of rows. It should not count hundreds of times.
    rows_of = Counter((e.address.bought_domain, e.phishing) for e in examples)
    weights = [rows_of[e.address.bought_domain, e.phishing] ** -0.5 for e in examples]
    made_up = _made_up(examples)
    weights += [_MADE_UP_WEIGHT] * len(made_up)
    examples = [*examples, *made_up]
    matrix, labels = _matrix(examples), np.array([example.phishing for example in examples])
    scale = _telling_power(matrix, labels, np.array(weights))
    regression = LogisticRegression(
        C=_INVERSE_REGULARISATION, solver="liblinear", dual=True, max_iter=5000, random_state=0
    )
    regression.fit(matrix @ sparse.diags(scale), labels, sample_weight=weights)
    return LinkModel(regression.coef_[0] * scale, float(regression.intercept_[0]))


def _telling_power(
    matrix: sparse.csr_matrix, labels: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """Scale features by their Naive Bayes log-ratio, so that telling ones are regularised less."""
    present = (matrix > 0).T
    phishing, harmless = (
        (present @ (weights * side) + 1) / (weights @ side) for side in (labels, ~labels)
    )
    return (1 + np.abs(np.log(phishing / harmless))) / 2


def _made_up(examples: Sequence[Example]) -> list[Example]:
    harmless = [example.address for example in examples if not example.phishing]
    domains = sorted({address.bought_domain for address in harmless})
    words = re.findall(r"[a-z]{3,12}", " ".join(address.path for address in harmless))
    urls = everyday_addresses(domains, words, int(_MADE_UP_PER_EXAMPLE * len(examples)))
    return _parsed([(url, False) for url in urls])


def _matrix(examples: Sequence[Example]) -> sparse.csr_matrix:
    rows = [features(example.address) for example in examples]
    values = [value for row in rows for value in row.values()]
    slots = [slot for row in rows for slot in row]
    starts = np.cumsum([0, *map(len, rows)])
    return sparse.csr_matrix((values, slots, starts), shape=(len(rows), SLOTS))


def summary(labels: Sequence[bool], risks: np.ndarray) -> str:
    phishing = np.array(labels)
    level = np.quantile(risks[~phishing], 1 - _FALSE_ALARM_SHARE, method="higher")
    caught = np.mean(risks[phishing] > level)
    return f"AUC {roc_auc_score(phishing, risks):.3f}, {caught:.1%} caught at 1% false alarms"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Train the link model.")
    parser.add_argument("csv", type=Path, help="with the columns url and phishing (0 or 1)")
    parser.add_argument("--out", type=Path, default=SHIPPED_MODEL)
    options = parser.parse_args(arguments)
    examples = read_examples(options.csv)
    model, risks = train(examples)
    model.save(options.out)
    print("Cross-validated by domain:", summary([e.phishing for e in examples], risks))


if __name__ == "__main__":
    main()
