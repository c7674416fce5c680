"""A real `fwsite serve` on loopback, and a plain HTTP client for it."""

import http.client
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlencode, urlsplit

FWSITE = [sys.executable, "-m", "fwsite"]


def fwsite(*arguments, settings, stdin=None):
    return subprocess.run(
        [*FWSITE, *map(str, arguments)],
        env=os.environ | settings,
        input=stdin,
        capture_output=True,
        text=True,
        timeout=600,
    )


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)
    return result


class Server:
    def __init__(self, settings, *arguments, command=(*FWSITE, "serve")):
        self._folder = tempfile.TemporaryDirectory()
        self._log = Path(self._folder.name, "log")
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*command, "--port", "0", *map(str, arguments)],
                env=os.environ | settings,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.url = wait_for(self._address)
        Browserless(self.url).get("/healthz")  # answered once a worker is up

    def _address(self):
        assert self.process.poll() is None, self.output
        found = re.search(r"is at (\S+)\n", self.output)
        return found and found[1]

    @property
    def output(self):
        return self._log.read_text()

    @property
    def setup_link(self):
        return re.search(r"\S+/setup/\S+", self.output)[0]

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        self.kill()
        self._folder.cleanup()


class Browserless:
    """Keeps a connection, a cookie and a CSRF token."""

    def __init__(self, url, cookie="", token=""):
        self.connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
        self.cookie, self.token, self._last_used = cookie, token, 0
        self.headers = {"Content-Type": "application/x-www-form-urlencoded"}

    def get(self, path):
        return self._send("GET", path, None)

    def post(self, path, /, **fields):
        if not self.token:
            self.token = re.search(r'name="csrf_token" value="([^"]+)"', self.get("/login")[1])[1]
        return self._send("POST", path, urlencode(fields | {"csrf_token": self.token}))

    def register(self, name, password="correct horse"):
        status, page = self.post(
            "/register", username=name, email=f"{name}@example.org", password=password
        )
        assert status == 303, page
        return self

    def _send(self, method, path, body):
        if time.monotonic() - self._last_used > 1:  # the server closes idle connections
            self.connection.close()
        self.connection.request(method, path, body, self.headers | {"Cookie": self.cookie})
        response = self.connection.getresponse()
        page = response.read().decode(errors="replace")
        self.cookie = (response.getheader("Set-Cookie") or self.cookie).split(";")[0]
        self._last_used = time.monotonic()
        return response.status, page
