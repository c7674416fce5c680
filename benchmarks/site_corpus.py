"""Posts 1,000 labelled rows to a new wall over HTTP, and checks the admin's totals."""

import argparse
import csv
import gzip
import random
from collections import Counter
from pathlib import Path

from bs4 import BeautifulSoup

from benchmarks.site_setup import over_http, scratch_site
from tests.driver import table
from tests.running import Server

ROWS, AUTHORS = 1000, 250  # four messages each, too few to be banned


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("messages", type=Path, help="test.csv.gz")
    with gzip.open(parser.parse_args().messages, "rt") as file:
        rows = random.Random(1).sample(list(csv.DictReader(file)), ROWS)
    seen = Counter[tuple[str, str]]()
    with scratch_site() as site:
        admin = site.member("admin", is_admin=True)
        admin.set_wall(post_audience="members")
        authors = [site.member(f"m{n}") for n in range(AUTHORS)]
        with Server(site.settings) as server:
            for number, row in enumerate(rows):
                client = over_http(authors[number % AUTHORS], server)
                status, _ = client.post("/u/admin/posts", body=row["text"])
                is_held = status == 303 and "Your message is held" in client.get("/account")[1]
                outcome = "Held" if is_held else {303: "Published", 422: "Blocked"}[status]
                seen[outcome, row["nonneutral"] or "unknown"] += 1
            page = BeautifulSoup(over_http(admin, server).get("/admin/")[1], "html.parser")
    totals = table(page, "outcomes-table")
    for outcome in ("Published", "Changed", "Held", "Blocked"):
        by_label = {label: n for (name, label), n in sorted(seen.items()) if name == outcome}
        print(f"{outcome}: {sum(by_label.values())}, by non-neutral label {by_label}")
        assert totals[outcome] == [sum(by_label.values())]
    print("The admin's totals are the same.")


if __name__ == "__main__":
    main()
