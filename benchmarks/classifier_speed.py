"""Time the default classifier beside alt-profanity-check, and measure what loading it costs.

Usage: python benchmarks/classifier_speed.py CORPUS_FOLDER

Times are process CPU time for one message at a time. No message is scored twice, and the two
take turns, so that they meet the same load. Memory is read from /proc, so it needs Linux.
"""

import random
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from profanity_check import predict_prob

from fwsite.classifier import Model, load
from fwsite.classifier.training import corpus

MESSAGES = 2000
TURNS = 10
LOADING = """
import sys, time
from fwsite.classifier import load
load().score("hello")
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(f"start, import and load: {time.process_time():.2f} s, {int(peak) / 1024:.0f} MB at the peak;"
      f" scikit-learn imported: {'sklearn' in sys.modules}")
"""


def seconds_each(score: Callable[[str], object], messages: Sequence[str]) -> float:
    start = time.process_time()
    for message in messages:
        score(message)
    return (time.process_time() - start) / len(messages)


def compare(title: str, model: Model, texts: Sequence[str]) -> None:
    ours = peer = 0.0
    for turn in range(TURNS):
        batch = texts[turn::TURNS]
        ours += seconds_each(model.score, batch) / TURNS
        peer += seconds_each(lambda text: predict_prob([text]), batch[:30]) / TURNS
    print(f"{title}: {ours * 1e6:.0f} µs, peer {peer * 1e6:.0f} µs, ratio {peer / ours:.0f}")


def main(folder: Path) -> None:
    subprocess.run([sys.executable, "-c", LOADING], check=True)
    predict_prob(["hello"])
    for name in ("everyday-test", "test"):
        texts = [row.text for row, _ in corpus.read(folder, name)]
        random.Random(0).shuffle(texts)
        model = load()
        compare(f"{name}, just loaded", model, texts[:MESSAGES])
        model.score_many(texts[MESSAGES:-MESSAGES])
        compare(f"{name}, after the rest of the file", model, texts[-MESSAGES:])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
