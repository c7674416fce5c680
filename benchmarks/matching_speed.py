"""Time Matcher beside profanex, better-profanity and one big regular expression.

Usage: python benchmarks/matching_speed.py /usr/share/dict/words everyday-test.csv.gz

The filters are a seeded sample of the dictionary. Times are process CPU time. "First" is the
first pass over the messages after compiling; "best" is the best of the interleaved passes.
"""

import csv
import gzip
import random
import re
import sys
import time
import tracemalloc
from collections.abc import Callable, Sequence
from pathlib import Path

from fwsite.matching import Matcher

Search = Callable[[str], object]

PASSES = 9
SLOW_PEER_MESSAGES = 100
HOSTILE = {
    "one letter": "a",
    "spelled out": "a s ",
    "leetspeak": "1l!|",
    "stars": "s**t a*",
    "markup": "a**b__",
    "combining marks": "a\u0301\u0301",
    "invisible": "k\u200b",
    "mixed scripts": "dоg",
    "phrase starts": "bad ",
    "digits": "a1",
    "direction controls": "\u202ea\u2066b",
    "upside down": "ʇoᴉpᴉ ",
    "camel case": "AbcD-",
}


def microseconds(search: Search, messages: Sequence[str]) -> float:
    start = time.process_time()
    for message in messages:
        search(message)
    return (time.process_time() - start) / len(messages) * 1e6


def profanex_search(words: list[str]) -> Search:
    from profanex import Filter, FilterConfig

    return Filter(FilterConfig(banned=set(words))).find


def slow_peers(words: list[str]) -> dict[str, Search]:
    from better_profanity import Profanity

    pattern = re.compile(rf"\b(?:{'|'.join(map(re.escape, words))})\b", re.IGNORECASE)
    return {
        "regular expression": pattern.findall,
        "better-profanity": Profanity(words).contains_profanity,
    }


def compare(lists: dict[str, list[str]], messages: list[str]) -> None:
    searches = {}
    for name, words in lists.items():
        searches[name, "Matcher"] = Matcher(words).find
        if "*" not in words[0]:
            searches[name, "profanex"] = profanex_search(words)
    times: dict[tuple[str, str], list[float]] = {key: [] for key in searches}
    for _ in range(PASSES):
        for key, search in searches.items():
            times[key].append(microseconds(search, messages))
    print(f"{'filters':18}{'':20}{'first µs':>9}{'best µs':>9}{'× Matcher':>11}{'matched':>9}")
    for (name, tool), search in searches.items():
        first, best = times[name, tool][0], min(times[name, tool])
        share = sum(bool(search(message)) for message in messages) / len(messages)
        ratio = best / min(times[name, "Matcher"])
        print(f"{name:18}{tool:20}{first:9.1f}{best:9.1f}{ratio:11.2f}{share:9.0%}")
    for tool, search in slow_peers(lists["1,000"]).items():
        taken = microseconds(search, messages[:SLOW_PEER_MESSAGES] if "-" in tool else messages)
        print(
            f"{'1,000':18}{tool:20}{taken:9.1f}{'':9}{taken / min(times['1,000', 'Matcher']):11.0f}"
        )
    growth = min(times["10,000", "Matcher"]) / min(times["10", "Matcher"])
    print(f"\n10,000 filters take {growth:.2f} times as long as 10")


def report_compiling(words: list[str]) -> None:
    start = time.process_time()
    Matcher(words)
    taken = time.process_time() - start
    tracemalloc.start()
    kept = Matcher(words)
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    del kept
    print(f"{len(words):,} filters compile in {taken * 1e3:.0f} ms and take {size / 2**20:.1f} MB")


def report_hostile(words: list[str]) -> None:
    search = Matcher([*words, "*dog*", "idiot*", "bad dog", "ass", "C++"]).find
    print(f"\n{'hostile text':18}{'ms at 2,000':>12}{'× at 20,000':>13}")
    for name, unit in HOSTILE.items():
        short, long = ((unit * size)[:size] for size in (2_000, 20_000))
        base, tenfold = (min(microseconds(search, [t]) for _ in range(3)) for t in (short, long))
        print(f"{name:18}{base / 1e3:12.1f}{tenfold / base:13.1f}")


def main(dictionary: str, corpus: str) -> None:
    entries = Path(dictionary).read_text(encoding="utf-8").split()
    candidates = [word for word in entries if re.fullmatch("[a-z]{3,}", word)]
    words = random.Random(1).sample(candidates, 10_000)
    with gzip.open(corpus, "rt", encoding="utf-8", newline="") as file:
        messages = [row["text"] for row in csv.DictReader(file)]
    lists = {f"{size:,}": words[:size] for size in (10, 1_000, 10_000)}
    lists["1,000 phrases"] = [
        f"{a} {b}" for a, b in zip(words[:1_000], words[-1_000:], strict=True)
    ]
    lists["1,000 word*"] = [f"{word}*" for word in words[:1_000]]
    lists["1,000 *word*"] = [f"*{word}*" for word in words[:1_000]]
    compare(lists, messages)
    for size in (100, 1_000, 10_000):
        report_compiling(words[:size])
    report_hostile(words)


if __name__ == "__main__":
    main(*sys.argv[1:])
