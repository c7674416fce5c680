"""32 clients post to four shared walls through four workers, and every count must add up."""

import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from benchmarks.site_setup import MESSAGES, arguments, audit, over_http, scratch_site, shared_walls
from tests.running import Server

CLIENTS, POSTS_EACH, WALLS = 32, 100, 4
# Eight clients share two accounts that send nothing but a blocked word, and so race to be banned.
PESTS, CLIENTS_PER_PEST, ATTEMPTS_TO_BAN = 2, 4, 5


def main() -> None:
    with scratch_site(arguments(__doc__).parse_args().database_url) as site:
        shared_walls(site, WALLS)
        pests = [site.member(f"pest{n}") for n in range(PESTS)] * CLIENTS_PER_PEST
        members = pests + [site.member(f"m{n}") for n in range(CLIENTS - len(pests))]

        def post(number: int) -> Counter[int]:
            client, statuses = clients[number], Counter[int]()
            for n in range(POSTS_EACH):
                text = "a cat" if number < len(pests) else MESSAGES[n % len(MESSAGES)]
                path = f"/u/owner{(number + n) % WALLS}/posts"
                statuses[client.post(path, body=f"{text} {number}-{n}")[0]] += 1
            return statuses

        with Server(site.settings, "--workers", 4) as server, ThreadPoolExecutor(CLIENTS) as pool:
            clients = [over_http(member, server) for member in members]
            started = time.monotonic()
            statuses = sum(pool.map(post, range(CLIENTS)), Counter())
            seconds = time.monotonic() - started
        outcomes = audit(site)
        print(f"{statuses.total()} requests in {seconds:.1f} s: {dict(statuses)}")
        print(f"{dict(outcomes)}, {site.count('bans')} bans")

        each = (CLIENTS - len(pests)) * POSTS_EACH // len(MESSAGES)
        blocked = each + PESTS * WALLS * ATTEMPTS_TO_BAN
        assert outcomes == {
            "published": 2 * each,
            "changed": each,
            "held": each,
            "blocked": blocked,
        }
        assert statuses == {303: 4 * each, 422: blocked, 403: statuses.total() - 4 * each - blocked}
        assert site.count("bans") == PESTS * WALLS
        print("No 5xx answer, and everything adds up.")


if __name__ == "__main__":
    main()
