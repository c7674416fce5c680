import os
import sqlite3
from contextlib import closing

import pytest

from fwsite.models import flushing
from tests.driver import upload, words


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


def test_a_failed_flush_is_told_and_leaves_rows_and_pictures_in_step(
    sqlite_site, owner, friend, monkeypatch
):
    def flush(_handle):
        # The limit on pictures counts in a transaction of its own, before anything is stored.
        with closing(sqlite3.connect(sqlite_site.folder / "fwsite.db")) as database:
            rows = [database.execute(f"SELECT id FROM {t}").fetchall() for t in ("posts", "cases")]
        if rows != seen[-1]:
            seen.append(rows)
            raise OSError("the disk failed")

    seen = [[[], []]]
    monkeypatch.setattr(flushing, "_flush", flush)
    answer = friend.write(owner, "my only draft", picture=upload())
    assert answer.status_code == 500
    assert "fault of the disk" in words(answer)
    assert "my only draft" in words(answer)
    assert (sqlite_site.count("posts"), len(sqlite_site.pictures())) == (1, 1)
    assert owner.post("/posts/1/report", reason="bullying").status_code == 500
    assert (sqlite_site.count("reports"), len(sqlite_site.pictures())) == (1, 2)
    assert owner.post("/posts/1/delete").status_code == 500
    assert (sqlite_site.count("posts"), len(sqlite_site.pictures())) == (0, 1)


def test_without_a_log_sqlite_goes_on_flushing(tmp_path):
    with closing(sqlite3.connect(tmp_path / "plain.db")) as connection:
        assert flushing.take_over_flushing(connection) is None
        assert connection.execute("PRAGMA synchronous").fetchone() == (2,)  # FULL
