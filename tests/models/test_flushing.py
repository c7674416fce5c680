import os
import sqlite3
from contextlib import closing

import pytest

from fwsite.models import flushing


@pytest.fixture
def sqlite_site(site):
    if site.settings["FWSITE_DATABASE_URL"]:
        pytest.skip("A database server flushes for itself.")
    return site


def test_the_log_is_flushed_after_the_commit_and_before_the_answer(sqlite_site, owner, monkeypatch):
    database, seen = sqlite_site.folder / "fwsite.db", []

    def flush(handle):
        assert os.path.samestat(os.fstat(handle), database.with_suffix(".db-wal").stat())
        with closing(sqlite3.connect(database, timeout=0)) as next_writer:
            next_writer.execute("BEGIN IMMEDIATE")
            seen.extend(next_writer.execute("SELECT body FROM posts"))

    monkeypatch.setattr(flushing, "_flush", flush)
    assert owner.write(owner, "hello").status_code == 303
    assert seen == [("hello",)]


def test_a_post_that_could_not_be_flushed_is_not_acknowledged(sqlite_site, owner, monkeypatch):
    def flush(_handle):
        raise OSError("the disk failed")

    monkeypatch.setattr(flushing, "_flush", flush)
    answer = owner.write(owner, "my only draft")
    assert answer.status_code == 503
    assert "my only draft" in answer.text


def test_without_a_log_sqlite_goes_on_flushing(tmp_path):
    with closing(sqlite3.connect(tmp_path / "plain.db")) as connection:
        assert flushing.take_over_flushing(connection) is None
        assert connection.execute("PRAGMA synchronous").fetchone() == (2,)  # FULL
