"""Fills the disk under a running site. Needs root, to mount a small tmpfs for it."""

import subprocess
import tempfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

from benchmarks.site_setup import audit, over_http, scratch_site, shared_walls
from tests.running import Server

POSTS = 300


def exercise(disk: str) -> None:
    with scratch_site(folder=disk) as site:
        shared_walls(site, 1)
        member, filler = site.member("member"), Path(disk, "filler")
        with Server(site.settings) as server:
            client, statuses = over_http(member, server), Counter[int]()
            client.post("/u/owner0/posts", body="before")
            with suppress(OSError):
                filler.write_bytes(bytes(32 * 1024 * 1024))
            for n in range(POSTS):
                status, page = client.post("/u/owner0/posts", body=f"my draft {n}")
                statuses[status] += 1
                assert status == 303 or ("Not saved" in page and f"my draft {n}" in page)
            reading = client.get("/u/owner0")[0]
            filler.unlink()
            afterwards = client.post("/u/owner0/posts", body="after")[0]
        print(f"Full: posting {dict(statuses)}, reading {reading}. With room again: {afterwards}")
        assert statuses[503]
        assert audit(site)["published"] == statuses[303] + 2
        print("Every refusal kept its draft, and the database is whole.")


def main() -> None:
    with tempfile.TemporaryDirectory() as disk:
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk], check=True)
        try:
            exercise(disk)
        finally:
            subprocess.run(["umount", "--lazy", disk], check=True)


if __name__ == "__main__":
    main()
