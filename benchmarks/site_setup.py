"""What the site benchmarks share: a scratch site, its clients, and an audit of its books."""

import argparse
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from tests.driver import Client, Site
from tests.running import Browserless, Server

MESSAGES = ("See you at the library", "my dog and your dog", "a cat", "a newt", "Lovely talk today")


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--database-url", default="", help="An empty PostgreSQL database.")
    return parser


@contextmanager
def scratch_site(database_url: str = "", folder: str | None = None) -> Iterator[Site]:
    with tempfile.TemporaryDirectory(dir=folder) as state:
        settings = {"FWSITE_INSTANCE": state, "FWSITE_DATABASE_URL": database_url}
        site = Site(settings | {"FWSITE_POSTS_PER_MINUTE": "1000000"})
        yield site
        site.close()


def shared_walls(site: Site, count: int) -> list[Client]:
    """Open to all. They mask `dog`, block `cat` and hold `newt`."""
    owners = [site.member(f"owner{number}") for number in range(count)]
    for owner in owners:
        owner.set_wall(post_audience="members")
        for word, action in (("dog", "mask"), ("cat", "block"), ("newt", "hold")):
            owner.add_filter(word, action=action)
    return owners


def over_http(member: Client, server: Server) -> Browserless:
    token = member.token()
    return Browserless(server.url, f"session={member.http.get_cookie('session').value}", token)


def audit(site: Site) -> Counter[str]:
    """Fails if anything is half recorded. Returns the attempts by outcome."""
    outcomes = Counter(dict(site.sql("SELECT outcome, count(*) FROM attempts GROUP BY outcome")))

    def tallied(kind: str) -> Counter[str]:
        query = "SELECT name, sum(count) FROM tallies WHERE kind = :kind GROUP BY name"
        return Counter(dict(site.sql(query, kind=kind)))

    posts = outcomes["published"] + outcomes["changed"]
    hits = dict(site.sql("SELECT word, sum(hits) FROM filter_words GROUP BY word"))
    expected = {
        "dog": 2 * outcomes["changed"],
        "cat": outcomes["blocked"],
        "newt": outcomes["held"],
    }
    assert tallied("outcome") == outcomes
    assert posts == site.count("posts") == site.count("attempts WHERE post_id IS NOT NULL")
    assert posts == site.count("notices WHERE kind = 'post'")
    assert outcomes["held"] == site.count("held_messages")
    assert hits == expected, (hits, expected)
    assert tallied("word").total() == sum(expected.values())
    assert tallied("sanction")["ban"] == site.count("bans")
    if not site.settings["FWSITE_DATABASE_URL"]:
        assert site.sql("PRAGMA integrity_check") == [("ok",)]
    return outcomes
