"""The shipped Caddyfile, in front of a real server, with TLS on loopback."""

import http.client
import os
import shutil
import socket
import ssl
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
import trustme

from tests.running import Browserless, Server, wait_for

CADDYFILE = Path(__file__).parents[2] / "deploy" / "Caddyfile"


@pytest.fixture
def behind_proxy(tmp_path):
    if not shutil.which("caddy"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no caddy on PATH")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url, authority, pem = f"https://localhost:{port}", trustme.CA(), tmp_path / "site.pem"
    authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(pem)
    context = ssl.create_default_context()
    authority.configure_trust(context)
    settings = {"FWSITE_BASE_URL": url, "FWSITE_TRUSTED_PROXIES": "1"}
    with Server(settings | {"FWSITE_INSTANCE": str(tmp_path)}) as server:
        # With a certificate of ours, Caddy asks nobody for one.
        ours = f"{url} {{\nbind 127.0.0.1\ntls {pem} {pem}"
        config = CADDYFILE.read_text().replace("wall.example.edu {", ours)
        config = config.replace("127.0.0.1:8000", server.url.removeprefix("http://"))
        (tmp_path / "Caddyfile").write_text("{\nadmin off\nauto_https off\n}\n" + config)
        home = {"HOME": str(tmp_path), "PATH": os.environ["PATH"]}
        with subprocess.Popen(["caddy", "run"], cwd=tmp_path, env=home) as caddy:
            client = Browserless(url)
            client.connection = http.client.HTTPSConnection("localhost", port, context=context)

            def is_up():
                with suppress(OSError):
                    return client.get("/healthz")[0] == 200

            try:
                wait_for(is_up)
                yield client, url
            finally:
                caddy.terminate()


def test_a_member_joins_posts_and_gets_mail_over_https(behind_proxy, tmp_path):
    client, url = behind_proxy
    client.headers["Referer"] = f"{url}/"
    client.register("ann")
    assert client.post("/u/ann/posts", body="over TLS")[0] == 303
    assert "over TLS" in client.get("/u/ann")[1]

    client.headers["X-Forwarded-Host"] = "evil.example"
    client.post("/reset", email="ann@example.org")
    (mail,) = wait_for(lambda: list((tmp_path / "mail").glob("*.eml")))
    assert f"{url}/reset/" in mail.read_text()

    # The site knows that this is HTTPS, and so insists on where a form came from.
    client.headers["Referer"] = "https://evil.example/"
    assert client.post("/u/ann/posts", body="forged")[0] == 400
