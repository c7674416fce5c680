"""Times Home with no filter words, and with 1,000 of which one leaves out half the posts."""

import random
import statistics
import string
import time

from benchmarks.site_setup import scratch_site
from fwsite.demo.script import BORDERLINE, FRIENDLY
from tests.driver import Client

WORDS, FRIENDS, POSTS, COMMENTS_EACH, ROUNDS = 1000, 10, 60, 2, 100


def milliseconds(reader: Client) -> float:
    started = time.process_time()
    assert reader.get("/").status_code == 200
    return (time.process_time() - started) * 1000


def main() -> None:
    chance = random.Random(1)
    words = [
        "".join(chance.choices(string.ascii_lowercase, k=chance.randint(4, 9)))
        for _ in range(WORDS - 2)
    ]
    with scratch_site() as site:
        plain, careful = site.member("plain"), site.member("careful")
        careful.import_list(
            "word,category\n" + "".join(f"{w},other\n" for w in [*words, "spoiler", "election"])
        )
        friends = [site.member(f"m{n}").befriend(plain).befriend(careful) for n in range(FRIENDS)]
        for number in range(POSTS):
            author = friends[number % FRIENDS]
            post = author.publish(
                author, f"{chance.choice(FRIENDLY)} {chance.choice(BORDERLINE[4:6])} {number}"
            )
            for comment in chance.sample(FRIENDLY, COMMENTS_EACH):
                author.comment(post, comment)
        rounds = [[milliseconds(reader) for reader in (plain, careful)] for _ in range(ROUNDS)]
    none, many = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"no words {none:.1f} ms, {WORDS:,} words {many:.1f} ms, ratio {many / none:.2f}")


if __name__ == "__main__":
    main()
