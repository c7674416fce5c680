"""Kills the server with SIGKILL in mid-load. Nothing that was acknowledged may be lost."""

import random
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

from benchmarks.site_setup import MESSAGES, arguments, audit, over_http, scratch_site, shared_walls
from tests.driver import Client, Site
from tests.running import Browserless, Server, wait_for

CLIENTS, WALLS, MAX_POSTS, MAX_TARGETS = 8, 4, 2000, 12

Acknowledged = dict[str, set]


def requests_of(member: Client, label: str, targets: list[int]):
    """Yield what a member sends: its kind, how to know it later, the path and the fields."""
    for n in range(MAX_POSTS):
        mark = f"{label}-{n}"
        yield "post", mark, f"/u/owner{n % WALLS}/posts", {"body": f"{MESSAGES[n % 5]} {mark}"}
        if n < len(targets):
            post, key = targets[n], (targets[n], member.id)
            if member.name == "admin":
                yield "removal", post, f"/admin/posts/{post}/remove", {"note": "No"}
            elif n % 2:
                yield "report", key, f"/posts/{post}/report", {"reason": "bullying"}
            else:
                yield "like", key, f"/posts/{post}/like", {}


def send_until_killed(client: Browserless, requests, acknowledged: Acknowledged) -> None:
    for kind, key, path, fields in requests:
        try:
            status, _ = client.post(path, **fields)
        except (OSError, HTTPException):
            return
        assert status < 500
        if status == 303:
            acknowledged[kind].add(key)


def stored(site: Site) -> Acknowledged:
    bodies = site.sql("SELECT body FROM posts UNION ALL SELECT body FROM held_messages")
    reports = "SELECT subject_id, reporter_id FROM reports JOIN cases ON cases.id = case_id"
    return {
        "post": {body.split()[-1] for (body,) in bodies},
        "like": set(site.sql("SELECT post_id, member_id FROM likes")),
        "report": set(site.sql(reports)),
        "removal": {
            key for (key,) in site.sql("SELECT id FROM posts WHERE removed_at IS NOT NULL")
        },
    }


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--kills", type=int, default=200)
    given, chance = parser.parse_args(), random.Random(1)
    acknowledged: Acknowledged = defaultdict(set)
    with scratch_site(given.database_url) as site:
        for owner in shared_walls(site, WALLS):
            owner.set_wall(read_audience="members")
        members = [site.member(f"m{n}") for n in range(CLIENTS - 1)]
        members.append(site.member("admin", is_admin=True))
        newest = 0
        for kill in range(given.kills):
            site.sql("DELETE FROM throttles")  # so that reports keep coming
            fresh = site.sql("SELECT id, author_id FROM posts WHERE id > :id", id=newest)
            newest = max((key for key, _ in fresh), default=newest)
            with Server(site.settings) as server, ThreadPoolExecutor(CLIENTS) as pool:
                clients = [over_http(member, server) for member in members]
                site.close()  # so that the next start has to recover the database itself
                goal, running = len(acknowledged["post"]) + 20, []
                for member, client in zip(members, clients, strict=True):
                    targets = [key for key, author in fresh if author != member.id]
                    targets = chance.sample(targets, min(len(targets), MAX_TARGETS))
                    requests = requests_of(member, f"{kill}-{member.id}", targets)
                    running.append(pool.submit(send_until_killed, client, requests, acknowledged))
                wait_for(lambda goal=goal: len(acknowledged["post"]) > goal)
                time.sleep(chance.uniform(0, 0.3))
                server.kill()
                for each in running:
                    each.result()
        lost = {kind: len(acknowledged[kind] - keys) for kind, keys in stored(site).items()}
        counts = {kind: len(keys) for kind, keys in acknowledged.items()}
        print(f"{given.kills} kills. Acknowledged: {counts}. Lost: {lost}")
        removals = site.count("posts WHERE removed_at IS NOT NULL")
        assert removals == site.count("cases WHERE closed_at IS NOT NULL")
        assert not site.count("cases WHERE id NOT IN (SELECT case_id FROM reports)")
        print(f"None half recorded: {dict(audit(site))}")
        assert not any(lost.values())


if __name__ == "__main__":
    main()
