"""Time nb-minilm and nb-lr beside alt-profanity-check, and measure what loading them costs.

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

from fwsite.classifier import Model, load, shipped_path
from fwsite.classifier.training import corpus

MESSAGES, LONG_MESSAGES, LONG = 1000, 30, 2000
TURNS = 10
LOADING = """
import sys, time
from fwsite.classifier import load, shipped_path
load(shipped_path(sys.argv[1])).score("hello")
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(f"start, import and load: {time.process_time():.2f} s, {int(peak) / 1024:.0f} MB at the peak;"
      f" scikit-learn imported: {'sklearn' in sys.modules}")
"""


def seconds_each(score: Callable[[str], object], messages: Sequence[str]) -> float:
    start = time.process_time()
    for message in messages:
        score(message)
    return (time.process_time() - start) / len(messages)


def compare(title: str, model: Model, texts: Sequence[str], peer_texts: Sequence[str]) -> None:
    """The peer always gets everyday comments."""
    ours = peer = 0.0
    for turn in range(TURNS):
        batch = texts[turn::TURNS]
        ours += seconds_each(model.score, batch) / TURNS
        peer += (
            seconds_each(lambda text: predict_prob([text]), peer_texts[turn::TURNS][:30]) / TURNS
        )
    print(f"{title}: {ours * 1e3:.2f} ms, peer {peer * 1e3:.2f} ms, ratio {ours / peer:.2f}")


def long_messages(texts: Sequence[str]) -> list[str]:
    joined = " ".join(texts)
    return [joined[at * LONG : (at + 1) * LONG] for at in range(LONG_MESSAGES)]


def main(folder: Path) -> None:
    predict_prob(["hello"])
    everyday, test = (
        [row.text for row, _ in corpus.read(folder, n)] for n in ("everyday-test", "test")
    )
    random.Random(0).shuffle(test)
    for name in ("nb-minilm", "nb-lr"):
        print(name, flush=True)
        subprocess.run([sys.executable, "-c", LOADING, name], check=True)
        model = load(shipped_path(name))
        model.score("hello")
        compare("everyday comments", model, everyday[:MESSAGES], everyday)
        compare("2,000 everyday characters", model, long_messages(everyday[MESSAGES:]), everyday)
        compare("2,000 characters, half abusive", model, long_messages(test), everyday)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
