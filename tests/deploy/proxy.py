"""A real server behind Caddy, with TLS on loopback."""

import http.client
import io
import os
import socket
import ssl
import subprocess
from contextlib import ExitStack, suppress
from pathlib import Path

import trustme
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.running import Browserless, Server, wait_for

CADDYFILE = (Path(__file__).parents[2] / "deploy" / "Caddyfile").read_text()


class Proxy(ExitStack):
    def __init__(self, folder, workers=2, caddy="caddy", config=CADDYFILE):
        super().__init__()
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url, self.tls = f"https://localhost:{self.port}", ssl.create_default_context()
        settings = {"FWSITE_BASE_URL": self.url, "FWSITE_TRUSTED_PROXIES": "1"}
        settings["FWSITE_INSTANCE"] = str(folder)
        with ExitStack() as started:
            server = started.enter_context(Server(settings, "--workers", workers))
            self._configure(folder, config, server)
            home = {"HOME": str(folder), "PATH": os.environ["PATH"]}
            log = started.enter_context((folder / "caddy.log").open("w"))
            process = subprocess.Popen([caddy, "run"], cwd=folder, env=home, stderr=log)
            started.enter_context(process)
            started.callback(process.kill)
            wait_for(self._is_up)
            self.push(started.pop_all())

    def _configure(self, folder, config, server):
        # With a certificate of ours, Caddy asks nobody for one.
        authority, pem = trustme.CA(), folder / "site.pem"
        authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(pem)
        authority.configure_trust(self.tls)
        ours = f"{self.url} {{\nbind 127.0.0.1\ntls {pem} {pem}"
        config = config.replace("wall.example.edu {", ours)
        config = config.replace("127.0.0.1:8000", server.url.removeprefix("http://"))
        (folder / "Caddyfile").write_text("{\nadmin off\nauto_https off\n}\n" + config)

    def _is_up(self):
        with suppress(OSError):
            return self.client().get("/healthz")[0] == 200

    def _connection(self):
        return http.client.HTTPSConnection("localhost", self.port, context=self.tls, timeout=60)

    def client(self):
        client = Browserless(self.url)
        client.connection = self._connection()
        client.headers["Referer"] = f"{self.url}/"
        return client

    def begin_upload(self, member, path, picture):
        """Sends the headers, and returns the connection and the body that is still to send."""
        file = FileStorage(io.BytesIO(picture), "photo.jpg")
        boundary, body = encode_multipart({"csrf_token": member.token, "picture": file})
        headers = member.headers | {"Cookie": member.cookie, "Content-Length": str(len(body))}
        headers["Content-Type"] = f"multipart/form-data; boundary={boundary}"
        connection = self._connection()
        self.callback(connection.close)
        connection.request("POST", path, headers=headers)
        return connection, body
