"""Times /healthz while twenty members' phones each upload 2 MB at 100 kB/s through Caddy.

The peer is the shipped Caddyfile without its buffering.
"""

import argparse
import os
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

from tests.deploy.proxy import CADDYFILE, Proxy

UPLOADS, BYTES, BYTES_A_SECOND = 20, 2_000_000, 100_000


def trickle(connection: HTTPConnection, body: bytes) -> int:
    step = BYTES_A_SECOND // 10
    for start in range(0, len(body), step):
        connection.send(body[start : start + step])
        time.sleep(0.1)
    return connection.getresponse().status


def longest_wait(caddy: str, config: str) -> float:
    with (
        tempfile.TemporaryDirectory() as folder,
        Proxy(Path(folder), caddy=caddy, config=config) as proxy,
        ThreadPoolExecutor(UPLOADS) as pool,
    ):
        ann, waits = proxy.client().register("ann"), []
        # Not a picture, so that the time is the upload's and not the scan's.
        begun = [proxy.begin_upload(ann, "/u/ann/posts", os.urandom(BYTES)) for _ in range(UPLOADS)]
        uploads = [pool.submit(trickle, *upload) for upload in begun]
        while not any(upload.done() for upload in uploads):
            start = time.perf_counter()
            assert proxy.client().get("/healthz")[0] == 200
            waits.append(time.perf_counter() - start)
            time.sleep(0.5)
        assert all(upload.result() < 500 for upload in uploads)
    return max(waits)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--caddy", default="caddy", help="The program to run.")
    caddy = parser.parse_args().caddy
    ours = longest_wait(caddy, CADDYFILE)
    peer = longest_wait(caddy, re.sub(r".*@upload.*\n", "", CADDYFILE))
    print(f"Longest wait: {ours:.2f} s, {ours / peer:.3f} of the {peer:.1f} s without buffering")


if __name__ == "__main__":
    main()
