"""A worker's peak memory while it does each of the heavy things, beside the bare peer's."""

import base64
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, product
from pathlib import Path
from string import ascii_lowercase

from benchmarks.site_setup import over_http, scratch_site
from tests.running import Browserless, Server


def peak_megabytes(server: Server) -> float:
    pid = server.process.pid
    (worker, *_) = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{worker}/status").read_text())[1]) / 1024


def full_list(prefix: str) -> str:
    endings = islice(product(ascii_lowercase, repeat=3), 10_000)
    return "word,category\n" + "".join(f"{''.join(e)}{prefix},other\n" for e in endings)


def main() -> None:
    with scratch_site() as site:
        admin = site.member("admin", is_admin=True)
        owners = [site.member(f"owner{n}").befriend(admin) for n in range(5)]
        for owner, prefix in zip(owners, ("ster", "ling", "wort", "bane", "mond"), strict=True):
            owner.import_list(full_list(prefix))
        peer = Server(site.settings, command=(sys.executable, "-m", "benchmarks.site_peer"))
        with peer, Server(site.settings, "--workers", 1) as server, ThreadPoolExecutor(4) as pool:

            def report(what: str) -> None:
                ours, bare = peak_megabytes(server), peak_megabytes(peer)
                print(f"{ours:4.0f} MB ({ours / bare:.1f} times the peer) after {what}")

            def send(path: str, **fields: str) -> None:
                assert over_http(admin, server).post(path, **fields)[0] in (200, 303)

            send("/u/admin/posts", body="Hello https://example.org/")
            for path in ("/", "/admin/", "/admin/plotly.min.js", "/filters/rules"):
                over_http(admin, server).get(path)
            report("posting and pages")
            list(pool.map(lambda n: Browserless(server.url).register(f"new{n}"), range(8)))
            report("registrations")
            send("/admin/classifier", body="Hello")
            report("trying every model")
            send("/u/owner0/posts", body="Hello")
            Browserless(server.url).register("later")
            report("a wall of 10,000 words, and a registration")
            carried = base64.urlsafe_b64encode(full_list("site").encode()).decode()
            send("/admin/words/import/confirm", carried=carried)
            list(pool.map(lambda o: send(f"/u/{o.name}/posts", body="Hello"), owners * 2))
            report("10,000 site words and five walls of 10,000")
            send("/admin/classifier", body="Hello")
            Browserless(server.url).register("last")
            report("all of these again")


if __name__ == "__main__":
    main()
