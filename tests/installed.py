"""Builds the wheel from the last commit's git URL, installs it elsewhere, and uses that site.

It needs the package index, so .ci/run calls it and pytest does not.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.driver import INSULT, PASSWORD
from tests.running import Browserless, Server

CHECKOUT = Path(__file__).resolve().parent.parent


def install(folder):
    def pip(*arguments):
        subprocess.run([folder / "venv/bin/pip", "--quiet", *arguments], check=True)

    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    pip("wheel", "--no-deps", "--wheel-dir", folder, f"git+{CHECKOUT.as_uri()}")
    pip("install", "--no-compile", *folder.glob("*.whl"), "-c", CHECKOUT / "requirements.txt")


def use(server):
    teacher = Browserless(server.url)
    account = {"username": "teacher", "email": "teacher@example.org", "password": PASSWORD}
    setup = server.setup_link.removeprefix(server.url)
    assert "demo-otter" in teacher.post(setup, demo="y", **account)[1]
    for path in ("/", "/admin/", "/admin/plotly.min.js", "/static/site.css"):
        assert teacher.get(path)[0] == 200, path
    assert teacher.post("/admin/classifier", body="Hello")[1].count("<h3>") == 4
    assert teacher.post("/u/demo-otter/posts", body=INSULT)[0] == 422
    assert teacher.post("/u/demo-otter/posts", body="See https://www.example.org/")[0] == 303
    assert 'href="https://www.example.org/"' in teacher.get("/u/demo-otter")[1]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        install(Path(scratch))
        with Server({}, command=(Path(scratch, "venv/bin/fwsite"), "serve")) as running:
            use(running)
        assert Path("instance/fwsite.db").exists()
    print("The installed site works.")
