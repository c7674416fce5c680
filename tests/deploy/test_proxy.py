"""The shipped Caddyfile, in front of a real server, with TLS on loopback."""

import os
import shutil

import pytest

from fwsite.cli.serve import THREADS_PER_WORKER
from tests.deploy.proxy import Proxy
from tests.running import wait_for


@pytest.fixture
def proxy(tmp_path):
    if not shutil.which("caddy"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no caddy on PATH")
    with Proxy(tmp_path, workers=1) as running:
        yield running


def test_a_member_joins_posts_and_gets_mail_over_https(proxy, tmp_path):
    client, url = proxy.client().register("ann"), proxy.url
    assert client.post("/u/ann/posts", body="over TLS")[0] == 303
    assert "over TLS" in client.get("/u/ann")[1]

    client.headers["X-Forwarded-Host"] = "evil.example"
    client.post("/reset", email="ann@example.org")
    (mail,) = wait_for(lambda: list((tmp_path / "mail").glob("*.eml")))
    assert f"{url}/reset/" in mail.read_text()

    # The site knows that this is HTTPS, and so insists on where a form came from.
    client.headers["Referer"] = "https://evil.example/"
    assert client.post("/u/ann/posts", body="forged")[0] == 400


def test_unfinished_uploads_hold_no_thread_and_arrive_whole(proxy):
    ann = proxy.client().register("ann")
    uploads = [
        proxy.begin_upload(ann, "/u/ann/posts", b"x" * 600_000)
        for _ in range(THREADS_PER_WORKER + 2)
    ]
    for connection, body in uploads:
        connection.send(body[:-10])
    assert proxy.client().get("/healthz")[0] == 200
    connection, body = uploads[0]
    connection.send(body[-10:])
    assert "This file is not a JPEG" in connection.getresponse().read().decode()
