import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from fwsite.models import schema
from fwsite.models.base import db
from fwsite.settings import StartupError
from tests.running import fwsite


def test_the_migrations_and_the_models_agree(site):
    with site.app.app_context(), db.engine.connect() as connection:
        migrated = MigrationContext.configure(connection, opts={"include_name": schema.has_model})
        assert compare_metadata(migrated, schema.metadata) == []


def test_a_database_from_a_newer_version_stops_the_start(site, make_site):
    site.sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(StartupError, match=r"newer version .* Upgrade fwsite"):
        make_site()


def test_servers_that_start_together_migrate_once(tmp_path, database_url):
    settings = {"FWSITE_INSTANCE": str(tmp_path), "FWSITE_DATABASE_URL": database_url}
    with ThreadPoolExecutor(3) as pool:
        runs = list(pool.map(lambda _: fwsite("admin", "nobody", settings=settings), range(3)))
    assert all("The admins are: none yet" in run.stderr for run in runs), runs


@pytest.fixture
def next_release(site, tmp_path, monkeypatch):
    """Adds a migration that rebuilds the table on which all others hang."""

    def add(ending=""):
        folder = shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
        (folder / "versions" / "next.py").write_text(
            "import sqlalchemy as sa\nfrom alembic import op\n"
            f"revision, down_revision = 'next', {ScriptDirectory(folder).get_current_head()!r}\n"
            "def upgrade():\n"
            "    recreate = 'always' if op.get_bind().dialect.name == 'sqlite' else 'auto'\n"
            "    with op.batch_alter_table('members', recreate=recreate) as table:\n"
            f"        table.add_column(sa.Column('motto', sa.Text))\n    {ending}\n"
        )
        monkeypatch.setattr(schema, "MIGRATIONS", folder)

    return add


def test_an_upgrade_backs_up_first_and_loses_nothing(
    site, owner, friend, make_site, next_release, database_url
):
    friend.publish(owner, "hello")
    next_release()
    upgraded = make_site()
    assert (upgraded.count("posts"), upgraded.count("members WHERE motto IS NULL")) == (1, 2)
    if not database_url:
        (copy,) = (site.folder / "backups").glob("*.db")
        assert sqlite3.connect(copy).execute("SELECT body FROM posts").fetchall() == [("hello",)]
        assert upgraded.sql("PRAGMA foreign_keys") == [(1,)]


def test_a_failed_upgrade_changes_nothing(site, owner, make_site, next_release):
    next_release("op.execute('SELECT nonsense')")
    with pytest.raises(StartupError):
        make_site()
    assert site.count("alembic_version WHERE version_num = 'next'") == 0
    assert len(site.sql("SELECT * FROM members")[0]) == len(schema.metadata.tables["members"].c)


def test_only_the_sites_user_can_read_its_files(site, owner):
    assert {path.stat().st_mode & 0o077 for path in site.folder.iterdir()} == {0}
