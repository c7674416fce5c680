"""Has an earlier release make a site and a backup, then opens both with this code.

Every value in every row must come through. The earlier release is a checkout of its own, as from
`git worktree add ../release ebb9ded`. The PostgreSQL databases must be empty.
"""

import argparse
import tempfile
from pathlib import Path

import sqlalchemy

from tests.driver import Site
from tests.running import fwsite

# Migration 0003 erases the links in the reasons of attempts whose text is erased already.
REWRITTEN = {("attempts", "reason_data"), ("alembic_version", "version_num")}


def rows_of(settings: dict[str, str]) -> dict[str, list[dict]]:
    url = settings["FWSITE_DATABASE_URL"] or f"sqlite:///{settings['FWSITE_INSTANCE']}/fwsite.db"
    engine = sqlalchemy.create_engine(url.replace("postgresql:", "postgresql+psycopg:"))
    tables = sqlalchemy.MetaData()
    with engine.connect() as connection:
        tables.reflect(connection, only=lambda name, _: "search" not in name)
        rows = {
            name: list(
                map(dict, connection.execute(t.select().order_by(*t.primary_key)).mappings())
            )
            for name, t in tables.tables.items()
        }
    engine.dispose()
    return rows


def compare(title: str, before: dict[str, list[dict]], after: dict[str, list[dict]]) -> None:
    rewritten = 0
    for table, rows in before.items():
        for old, new in zip(rows, after[table], strict=True):
            changed = {(table, column) for column in old if old[column] != new[column]}
            assert changed <= REWRITTEN, (changed, old, new)
            rewritten += bool(changed) and table != "alembic_version"
    print(
        f"{title}: {sum(map(len, before.values()))} rows intact, {rewritten} rewritten on purpose"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path)
    parser.add_argument("--database-urls", nargs=2, default=("", ""), metavar="URL")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        made, restored = (
            {"FWSITE_INSTANCE": f"{scratch}/{name}", "FWSITE_DATABASE_URL": url}
            for name, url in zip(("made", "restored"), given.database_urls, strict=True)
        )
        released = made | {"PYTHONPATH": str(given.release.resolve()), "PYTHONSAFEPATH": "1"}
        for command in (["demo"], ["backup", f"{scratch}/backup.zip"]):
            fwsite(*command, settings=released).check_returncode()
        before = rows_of(made)
        assert before["alembic_version"] == [{"version_num": "0001"}]
        Site(made).close()
        compare("Upgraded", before, rows_of(made))
        fwsite("restore", f"{scratch}/backup.zip", settings=restored).check_returncode()
        compare("Restored", before, rows_of(restored))


if __name__ == "__main__":
    main()
