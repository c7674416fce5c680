"""Times pages at 1,000 members with 100,000 attempts, and at ten times both."""

import argparse
import random
import statistics
import time
from collections import Counter
from collections.abc import Callable, Iterable
from datetime import timedelta
from itertools import count, islice

from sqlalchemy import insert

from benchmarks.site_setup import scratch_site
from fwsite.auth.accounts import add_member
from fwsite.models.attempts import Attempt
from fwsite.models.base import Base, db, utcnow, writing
from fwsite.models.friendships import Friendship
from fwsite.models.likes import Like
from fwsite.models.notices import Notice
from fwsite.models.posts import Post
from fwsite.models.tallies import add_to_tallies
from fwsite.models.words import FilterWord
from tests.driver import Site

ATTEMPTS_EACH, FRIENDS_EACH, WORDS_EACH, DAYS, ROUNDS = 100, 20, 10, 90, 60
STEPS = [step for step in range(-FRIENDS_EACH // 2, FRIENDS_EACH // 2 + 1) if step]


def add_rows(table: type[Base], rows: Iterable[dict[str, object]]) -> None:
    remaining = iter(rows)
    while batch := list(islice(remaining, 20_000)):
        db.session.connection().execute(insert(table), batch)


def fill(site: Site, members: int) -> None:
    """Member 1 exists already. A tenth of the attempts are blocked, and a fifth are comments."""
    chance, now, total = random.Random(1), utcnow(), members * ATTEMPTS_EACH
    ids = range(1, members + 1)
    walls = [chance.choice(ids) for _ in range(total)]
    for n in range(5, total, 5):
        walls[n] = walls[n - 1]

    def friend(member: int, step: int) -> int:
        return (member - 1 + step) % members + 1

    def sent(n: int) -> dict[str, object]:
        moment = now - timedelta(days=DAYS) * (1 - n / total)
        author = friend(walls[n], STEPS[n % len(STEPS)])
        return {"wall_id": walls[n], "author_id": author, "created_at": moment}

    def body(n: int) -> str:
        """Every post has "notes", and ten have "walrus"."""
        subject = "walrus" if n % (total // 10) == 1 else f"topic{n % 997}"
        return f"Does anyone have the {subject} notes from Tuesday?"

    stored = [n for n in range(total) if n % 10 != 3]
    with site.app.app_context(), writing():
        for number in ids[1:]:
            add_member(f"m{number}", f"m{number}@example.org", "no login")
        row = {"asking": True, "blist": False, "barred": False, "type": "friend", "trust": 0.5}
        pairs = ({"sender_id": m, "getter_id": friend(m, s)} for m in ids for s in STEPS)
        add_rows(Friendship, (row | pair | {"date": now} for pair in pairs))
        word = {"category": "other", "action": "block", "exact": False}
        words = ((m, f"word{n}") for m in ids for n in range(WORDS_EACH))
        add_rows(FilterWord, (word | {"owner_id": m, "word": w, "key": w} for m, w in words))
        places = ((n, {"id": n + 1, "parent_id": n if n and n % 5 == 0 else None}) for n in stored)
        add_rows(Post, ({"body": body(n)} | sent(n) | place for n, place in places))
        attempt = {"kind": "post", "counts_elsewhere": False, "fingerprint": "", "scores": {}}
        blocked = {"outcome": "blocked", "post_id": None}
        results = (
            blocked if n % 10 == 3 else {"outcome": "published", "post_id": n + 1}
            for n in range(total)
        )
        add_rows(Attempt, (attempt | sent(n) | result for n, result in enumerate(results)))
        notices = (
            {"member_id": walls[n], "actor_id": sent(n)["author_id"], "post_id": n + 1}
            for n in stored
        )
        add_rows(Like, ({"post_id": n + 1, "member_id": walls[n]} for n in stored[::2]))
        add_rows(Notice, (notice | {"kind": "post"} for notice in notices))
        for day in range(DAYS):
            keys = [("outcome", "published"), ("outcome", "blocked"), ("word", "other")]
            add_to_tallies(Counter(dict.fromkeys(keys, total // DAYS)), now - timedelta(days=day))
        add_to_tallies({("filter", "other"): members * WORDS_EACH}, now)


def requests_on(site: Site, members: int) -> dict[str, Callable[[], object]]:
    me, numbers = site.member("me", is_admin=True), count()
    fill(site, members)
    return {
        "wall": lambda: me.get("/u/m2"),
        "feed": lambda: me.get("/"),
        "inbox": lambda: me.get("/inbox"),
        "search, common word": lambda: me.get("/search?q=notes"),
        "search, rare word": lambda: me.get("/search?q=walrus"),
        "search, both": lambda: me.get("/search?q=walrus+notes"),
        "posting": lambda: me.post("/u/m3/posts", body=f"Hello {next(numbers)}"),
        "dashboard": lambda: me.get("/admin/"),
    }


def milliseconds(request: Callable[[], object]) -> float:
    started = time.perf_counter()
    assert request().status_code in (200, 303)
    return (time.perf_counter() - started) * 1000


def compare(name: str, *requests: Callable[[], object]) -> None:
    rounds = [[milliseconds(request) for request in requests] for _ in range(ROUNDS)]
    before, after = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"{name:20} {before:6.1f} ms {after:6.1f} ms  ratio {after / before:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--members", type=int, default=1000, help="Of the smaller site.")
    members = parser.parse_args().members
    if members <= FRIENDS_EACH:
        parser.error(f"Each member has {FRIENDS_EACH} friends, so there must be more than that.")
    with scratch_site() as small, scratch_site() as large:
        sizes = requests_on(small, members), requests_on(large, 10 * members)
        for name in sizes[0]:
            compare(name, *(size[name] for size in sizes))
        for site in (small, large):
            site.sql("UPDATE site SET everyone_is_classmate = true")
        compare("feed of a class", *(size["feed"] for size in sizes))


if __name__ == "__main__":
    main()
