"""Kills the server with SIGKILL in mid-load, 20 times. No acknowledged post may be lost."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

from benchmarks.site_setup import MESSAGES, arguments, audit, over_http, scratch_site, shared_walls
from tests.running import Browserless, Server, wait_for

KILLS, CLIENTS, WALLS, MAX_POSTS = 20, 8, 4, 2000


def post_until_killed(client: Browserless, label: str, acknowledged: set[str]) -> None:
    for n in range(MAX_POSTS):
        mark = f"{label}-{n}"
        try:
            status, _ = client.post(f"/u/owner{n % WALLS}/posts", body=f"{MESSAGES[n % 5]} {mark}")
        except (OSError, HTTPException):
            return
        assert status < 500
        if status == 303:
            acknowledged.add(mark)


def main() -> None:
    chance, acknowledged = random.Random(1), set[str]()
    with scratch_site(arguments(__doc__).parse_args().database_url) as site:
        shared_walls(site, WALLS)
        members = [site.member(f"m{n}") for n in range(CLIENTS)]
        for kill in range(KILLS):
            with Server(site.settings) as server, ThreadPoolExecutor(CLIENTS) as pool:
                clients = [over_http(member, server) for member in members]
                site.close()  # so that the next start has to recover the database itself
                goal = len(acknowledged) + 20
                running = [
                    pool.submit(post_until_killed, client, f"{kill}-{n}", acknowledged)
                    for n, client in enumerate(clients)
                ]
                wait_for(lambda goal=goal: len(acknowledged) > goal)
                time.sleep(chance.uniform(0, 0.5))
                server.kill()
                for client in running:
                    client.result()
        bodies = site.sql("SELECT body FROM posts UNION ALL SELECT body FROM held_messages")
        lost = acknowledged - {body.split()[-1] for (body,) in bodies}
        print(f"{KILLS} kills, {len(acknowledged)} acknowledged, {len(lost)} lost")
        print(f"None half recorded: {dict(audit(site))}")
        assert not lost


if __name__ == "__main__":
    main()
