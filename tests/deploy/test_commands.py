"""The wrapper for commands, and wsgi.py."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from fwsite.models.base import db

ROOT = Path(__file__).parents[2]
ENVIRONMENT_FILE = """\
# A comment
; FWSITE_OFF=1
FWSITE_MAIL_FROM=Filtered Wall <wall@example.edu>
FWSITE_DATABASE_URL=postgresql://wall:$x;`y`@db/wall?a=1&b=2

  FWSITE_BASE_URL = "https://wall.example.edu" \r
FWSITE_SECRET_KEY='two words'"""


@pytest.mark.skipif(sys.platform != "linux", reason="the wrapper is for a Linux server")
def test_the_wrapper_takes_values_as_they_are_written(tmp_path):
    (tmp_path / "env").write_text(ENVIRONMENT_FILE)
    script = (ROOT / "deploy" / "fwsite").read_text()
    script = script.replace("/etc/fwsite.env", "env").replace("/var/lib/fwsite", ".")
    script = script.replace("/usr/sbin/runuser -u fwsite -- /opt/fwsite/bin/fwsite", "env")
    printed = subprocess.check_output(["sh", "-c", script], cwd=tmp_path, env={}, text=True)
    assert sorted(line for line in printed.splitlines() if line.startswith("FWSITE_")) == [
        "FWSITE_BASE_URL=https://wall.example.edu",
        "FWSITE_DATABASE_URL=postgresql://wall:$x;`y`@db/wall?a=1&b=2",
        "FWSITE_MAIL_FROM=Filtered Wall <wall@example.edu>",
        "FWSITE_SECRET_KEY=two words",
    ]


def test_a_preloaded_app_has_no_connection_for_workers_to_share(
    tmp_path, database_url, monkeypatch
):
    monkeypatch.setenv("FWSITE_INSTANCE", str(tmp_path))
    monkeypatch.setenv("FWSITE_DATABASE_URL", database_url)
    for _start in ("migrating", "already migrated"):
        with runpy.run_path(str(ROOT / "wsgi.py"))["app"].app_context():
            assert (db.engine.pool.checkedin(), db.engine.pool.checkedout()) == (0, 0)
