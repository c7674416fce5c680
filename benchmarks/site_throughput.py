"""Posting with 1,000 filter words and the classifier, beside a bare one-row insert."""

import argparse
import csv
import gzip
import random
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.site_setup import over_http, scratch_site
from tests.running import Browserless, Server

CLIENTS, POSTS_EACH, ROUNDS = 8, 100, 11


def posts_a_second(clients: list[Browserless], messages: list[str]) -> float:
    def post(number: int) -> None:
        for body in messages[number::CLIENTS]:
            status, _ = clients[number].post("/u/owner/posts", body=body)
            assert status in (303, 422), status

    with ThreadPoolExecutor(CLIENTS) as pool:
        started = time.monotonic()
        list(pool.map(post, range(CLIENTS)))
    return len(messages) / (time.monotonic() - started)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dictionary", type=Path)
    parser.add_argument("messages", type=Path, help="everyday-test.csv.gz")
    parser.add_argument("--model", default="nb-minilm")
    given, chance = parser.parse_args(), random.Random(1)
    words = [
        word for word in given.dictionary.read_text().split() if word.isalpha() and word.islower()
    ]
    with gzip.open(given.messages, "rt") as file:
        messages = [row["text"] for row in csv.DictReader(file) if row["text"].strip()]

    with scratch_site() as site:
        site.sql("UPDATE site SET active_model = :model", model=given.model)
        owner = site.member("owner")
        owner.import_list("\n".join(chance.sample([w for w in words if len(w) > 3], 1000)))
        members = [site.member(f"m{n}").befriend(owner) for n in range(CLIENTS)]
        peer = Server(site.settings, command=(sys.executable, "-m", "benchmarks.site_peer"))
        with peer, Server(site.settings) as ours:
            ratios = []
            for round_number in range(ROUNDS + 1):
                batch = chance.sample(messages, CLIENTS * POSTS_EACH)
                bare, full = (
                    posts_a_second([over_http(member, server) for member in members], batch)
                    for server in (peer, ours)
                )
                if round_number:  # the first warms up
                    ratios.append(full / bare)
                    print(f"bare {bare:.0f}/s, site {full:.0f}/s, ratio {full / bare:.2f}")
        print(dict(site.sql("SELECT outcome, count(*) FROM attempts GROUP BY outcome")))
        print(f"Median ratio {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    main()
