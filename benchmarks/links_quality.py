"""How well links are judged, and how fast, beside a plain TF-IDF model trained in the same run.

python benchmarks/links_quality.py TRAIN.csv.gz TEST.csv.gz [HARMLESS.txt ...]
"""

import sys
import time
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from fwsite.screening import RISKY, link_risk
from fwsite.screening.links.training import read_examples, summary


def main(train_path: Path, test_path: Path, *harmless_paths: Path) -> None:
    train, test = read_examples(train_path), read_examples(test_path)
    peer = make_pipeline(
        TfidfVectorizer(analyzer="char", ngram_range=(3, 5), sublinear_tf=True, min_df=2),
        LogisticRegression(C=30, solver="liblinear"),
    ).fit([example.url for example in train], [example.phishing for example in train])
    urls, labels = [example.url for example in test], [example.phishing for example in test]

    link_risk("https://dog.example/")  # loads the model
    start = time.process_time()
    risks = np.array([link_risk(url) for url in urls])
    middle = time.process_time()
    peer_risks = np.array([peer.predict_proba([url])[0, 1] for url in urls])
    ratio = (middle - start) / (time.process_time() - middle)

    phishing = np.array(labels)
    print(f"link_risk: {summary(labels, risks)} ({len(urls):,} addresses)")
    print(
        f"  at RISKY: {np.mean(risks[phishing] >= RISKY):.1%} caught, "
        f"{np.mean(risks[~phishing] >= RISKY):.1%} false alarms"
    )
    print(f"  {(middle - start) / len(urls) * 1000:.2f} ms each, {ratio:.2f} of the peer's time")
    print(f"TF-IDF:    {summary(labels, peer_risks)}")

    peer_level = np.quantile(peer_risks[~phishing], 0.99)
    for path in harmless_paths:
        harmless = path.read_text("utf-8").split()
        flagged = [url for url in harmless if link_risk(url) >= RISKY]
        by_peer = np.sum(peer.predict_proba(harmless)[:, 1] > peer_level)
        print(f"{path.name}: {len(flagged)} of {len(harmless):,} flagged (TF-IDF: {by_peer})")
        for url in flagged[:10]:
            print("  ", url[:100])


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
