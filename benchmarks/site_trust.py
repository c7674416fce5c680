"""Times posting and reading with a trust rule and without, when members have 299 friends each.

Members stand in a ring, and are friends with the 149 on either side and with one more. A second
ring has no link to the first, and a newcomer has no friends yet.
"""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

from benchmarks.site_scale import add_rows
from benchmarks.site_setup import scratch_site
from fwsite.engine.who import RELATIONSHIP_TYPES
from fwsite.models.base import utcnow, writing
from fwsite.models.friendships import Friendship
from fwsite.models.members import Member
from tests.driver import QUICK_HASH, Client, Site

RING, OTHER_RING, REACH, ROUNDS = 1200, 300, 149, 9
AUTHORS_EACH = 10
# The number of the first of each kind.
AUTHORS = {
    "friend": 50,
    "friend of a friend": 200,
    "three steps": 370,
    "unconnected": RING + 1,
    "newcomer": RING + OTHER_RING + 1,
}
RULES = {
    "any type": {"trust_below": 0.3},
    "one type": {"type": "classmate", "trust_below": 0.3},
}
_rooms = count()


def pairs() -> Iterator[tuple[int, int]]:
    for first, size in ((1, RING), (RING + 1, OTHER_RING)):
        for place in range(size):
            across = size // 2 if size == OTHER_RING else (REACH + 1) * (-1) ** (place // 150)
            for step in (*range(-REACH, 0), *range(1, REACH + 1), across):
                yield first + place, first + (place + step) % size


def fill(site: Site) -> None:
    chance, now = random.Random(1), utcnow()
    member = {"password_hash": QUICK_HASH, "post_audience": "members", "profile_scores": {}}
    names = (f"m{number}" for number in range(1, RING + OTHER_RING + AUTHORS_EACH + 1))
    fields = ("username", "name", "folded_name", "email")
    rated = (
        {"sender_id": sender, "getter_id": getter, "asking": True, "date": now}
        | {"type": chance.choice(RELATIONSHIP_TYPES), "trust": chance.random()}
        for sender, getter in pairs()
    )
    with site.app.app_context(), writing():
        add_rows(Member, (member | dict.fromkeys(fields, name) for name in names))
        add_rows(Friendship, rated)


def signed_in(site: Site, number: int) -> Client:
    client = Client(site, f"m{number}", number)
    client.sign_in(client.name)
    return client


def post(author: Client, owner: Client) -> object:
    return author.write(owner, f"See you in room {next(_rooms)}")


def page(author: Client, reader: Client) -> object:
    return reader.get(f"/u/{author.name}")


def milliseconds(request: Callable[[Client], object], owner: Client) -> float:
    """Processor time, so that a slow disk flatters no ratio."""
    started = time.process_time()
    assert request(owner).status_code in (200, 303)
    return (time.process_time() - started) * 1000


def main() -> None:
    with scratch_site() as site:
        fill(site)
        plain, *careful = owners = [signed_in(site, 1 + number) for number in range(1 + len(RULES))]
        rule = {"when": {"class": "hate", "min": 0.5}, "action": "hold"}
        plain.set_policy(rules=[rule])
        for owner, test in zip(careful, RULES.values(), strict=True):
            owner.set_policy(rules=[rule | {"who": {"relationships": [test]}}])

        for kind, first in AUTHORS.items():
            authors = [signed_in(site, first + number) for number in range(AUTHORS_EACH)]
            for author in authors:
                author.publish(authors[0], "See you at the library")
            for request in (post, page):
                ask = partial(request, authors[0])
                rounds = [[milliseconds(ask, owner) for owner in owners] for _ in range(ROUNDS)]
                without, *ruled = (statistics.median(times) for times in zip(*rounds, strict=True))
                ratios = (
                    f"{name} {ms / without:.1f}" for name, ms in zip(RULES, ruled, strict=True)
                )
                print(
                    f"{request.__name__} {kind:19} {without:5.1f} ms, ratios: {', '.join(ratios)}"
                )


if __name__ == "__main__":
    main()
