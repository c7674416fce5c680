"""List what 100 ordinary filter words match besides themselves, to be read for false alarms.

Usage: python benchmarks/matching_sweep.py /usr/share/dict/words everyday-train.csv.gz
"""

import csv
import gzip
import sys
from collections import Counter, defaultdict
from pathlib import Path

from fwsite.matching import Matcher

WORDS = """
ass bad bar bat bath bed bet bit bomb bra bully but butt can car cat cheat cock cop crap cut
damn dead die dog drug dumb dummy ear even fan fat fight fool freak gay god gun hat hate he
hell her hi hit ho hoe hop idiot ill jerk kill knife lame liar lie loser mad man moron nerd
new nut pee pig pin plan poo pot punch rap rape rat rob scar see sex shit shoot sin sing slap
spit stab star stupid suck tap tit trash ugly unit us war wee weed wick win witch won
""".split()  # noqa: SIM905


def read_texts(path: Path) -> list[str]:
    if path.suffix != ".gz":
        return path.read_text(encoding="utf-8").splitlines()
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        return [row["text"] for row in csv.DictReader(file)]


def main(paths: list[str]) -> None:
    matcher = Matcher(WORDS)
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    texts = [text for path in paths for text in read_texts(Path(path))]
    for text in texts:
        for match in matcher.find(text):
            spelling = text[match.start : match.end].lower().replace("’", "'")
            seen[match.word][spelling.removesuffix("'s")] += 1
    for word, spellings in sorted(seen.items()):
        others = (f"{form} ({count})" for form, count in spellings.most_common() if form != word)
        print(f"{word}: {', '.join(others)}")
    total = sum(spellings.total() for spellings in seen.values())
    print(f"{len(WORDS)} filters, {len(texts):,} texts, {total:,} matches")


if __name__ == "__main__":
    main(sys.argv[1:])
