import shutil
import sqlite3
import zipfile
from contextlib import closing
from datetime import timedelta

import pytest
from click.testing import CliRunner

from fwsite import classifier
from fwsite.cli import main
from fwsite.models.backup_record import last_good_backup
from fwsite.models.base import db, utcnow
from fwsite.models.schema import metadata
from tests.driver import PASSWORD, Site, upload


def run(settings, *arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], env=settings)


def everything(site):
    with site.app.app_context():
        return {
            table.name: db.session.execute(table.select().order_by(*table.primary_key)).all()
            for table in metadata.sorted_tables
        }


def fill(site):
    ann, admin = site.member("ann"), site.member("admin", is_admin=True)
    ann.befriend(admin).add_filter("dog", action="hold", expiry="week")
    post = admin.publish(ann, "héllo 🌻", picture=upload())
    ann.do(f"/posts/{post}/comments", body="hi")
    admin.write(ann, "my dog")
    shutil.copy(classifier.shipped_path("nb"), site.folder / "models" / "our own.npz")
    admin.do("/admin/classifier/activate", model="our own.npz")
    gone = site.member("gone")
    ann.report(f"/posts/{gone.publish(gone, 'evidence', picture=upload())}", note="see this")
    gone.do("/account/delete", password=PASSWORD)


@pytest.mark.parametrize("direction", ["from SQLite", "into SQLite"])
def test_a_backup_comes_back_whole(tmp_path, database_url, direction):
    urls = ["", database_url] if direction == "from SQLite" else [database_url, ""]
    old, new = (
        {"FWSITE_INSTANCE": str(tmp_path / name), "FWSITE_DATABASE_URL": url}
        for name, url in zip(("old", "new"), urls, strict=True)
    )
    original = Site(old)
    fill(original)
    assert run(old, "backup", tmp_path / "site.zip").exit_code == 0
    assert run(new, "restore", tmp_path / "site.zip").exit_code == 0

    restored = Site(new)
    assert everything(restored) == everything(original)
    assert restored.count("attempts WHERE texts IS NULL") == 2
    admin = restored.visitor()
    admin.sign_in("admin")
    assert admin.get("/posts/1/picture").data == original.pictures()[0].read_bytes()
    assert admin.post("/u/ann/posts", body="still here").status_code == 303
    assert restored.count("posts") == 3
    assert restored.member("newcomer").id == 4


@pytest.fixture
def backup(site, owner, tmp_path):
    owner.publish(owner, "before")
    assert run(site.settings, "backup", tmp_path / "site.zip").exit_code == 0
    owner.publish(owner, "after", picture=upload())
    return tmp_path / "site.zip"


def test_restore_overwrites_a_site_only_when_told_to(site, owner, backup):
    refused = run(site.settings, "restore", backup)
    assert (refused.exit_code, "--force" in refused.output) == (1, True)
    assert owner.wall(owner) == ["after", "before"]
    assert run(site.settings, "restore", backup, "--force").exit_code == 0
    assert (owner.wall(owner), site.pictures()) == (["before"], [])
    (kept,) = (site.folder / "backups").glob("before-restore-*.zip")
    assert run(site.settings, "restore", kept, "--force").exit_code == 0
    assert owner.wall(owner) == ["after", "before"]


@pytest.mark.parametrize("damage", ["cut short", "flipped", "newer", "other zip"])
def test_a_bad_backup_changes_nothing(site, owner, backup, damage):
    data = backup.read_bytes()
    if damage in ("cut short", "flipped"):
        backup.write_bytes(data[:900] + (b"\xff" * 8 + data[908:] if damage == "flipped" else b""))
    else:
        with zipfile.ZipFile(backup, "w") as archive:
            archive.writestr("manifest.json" if damage == "newer" else "x", '{"fwsite_backup": 2}')
    result = run(site.settings, "restore", backup, "--force")
    assert ("newer version" if damage == "newer" else "is damaged") in result.output
    assert owner.wall(owner) == ["after", "before"]


def test_a_backup_replaces_a_damaged_database(tmp_path, backup):
    settings = {"FWSITE_INSTANCE": str(tmp_path), "FWSITE_DATABASE_URL": ""}
    (tmp_path / "fwsite.db").write_bytes(b"junk" * 500)
    assert run(settings, "restore", backup, "--force").exit_code == 0
    assert Site(settings).count("posts") == 1


def test_there_is_nothing_to_back_up_in_the_wrong_folder(tmp_path, database_url):
    settings = {"FWSITE_INSTANCE": str(tmp_path), "FWSITE_DATABASE_URL": database_url}
    assert "There is no site" in run(settings, "backup", tmp_path / "site.zip").output
    assert not (tmp_path / "site.zip").exists()


def test_a_backup_overwrites_only_a_backup(site, backup):
    assert run(site.settings, "backup", backup).exit_code == 0
    key = site.folder / "secret_key"
    before = key.read_text()
    assert "is no backup" in run(site.settings, "backup", key).output
    assert key.read_text() == before


@pytest.fixture
def stopped_site(tmp_path):
    """The settings of a SQLite site with two members and a picture, backed up to site.zip."""
    settings = {"FWSITE_INSTANCE": str(tmp_path / "state"), "FWSITE_DATABASE_URL": ""}
    site = Site(settings)
    ann = site.member("ann").befriend(site.member("bob"))
    ann.add_filter("dog")
    ann.publish(ann, "hello", picture=upload())
    site.close()
    assert run(settings, "backup", tmp_path / "site.zip").exit_code == 0
    return settings


def zero_a_root_page(state):
    with closing(sqlite3.connect(state / "fwsite.db")) as connection:
        connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        query = "SELECT rootpage, page_size FROM sqlite_master, pragma_page_size WHERE name = ?"
        page, size = connection.execute(query, ["filter_words"]).fetchone()
    with (state / "fwsite.db").open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(bytes(size))


def blank_the_database(state):
    for path in state.glob("fwsite.db*"):
        path.unlink()
    (state / "fwsite.db").touch()


def start_afresh(state, *names):
    blank_the_database(state)
    site = Site({"FWSITE_INSTANCE": str(state), "FWSITE_DATABASE_URL": ""})
    for name in names:
        site.member(name)
    site.close()


def start_afresh_with_an_admin(state):
    start_afresh(state, "admin")


def lose_the_pictures(state):
    shutil.rmtree(state / "pictures")


@pytest.mark.parametrize(
    "harm",
    [
        zero_a_root_page,
        blank_the_database,
        start_afresh,
        start_afresh_with_an_admin,
        lose_the_pictures,
    ],
)
def test_a_harmed_site_leaves_the_good_backup_to_restore_from(stopped_site, tmp_path, harm):
    state, file = tmp_path / "state", tmp_path / "site.zip"
    before = file.read_bytes(), last_good_backup(state)
    harm(state)
    result = run(stopped_site, "backup", file)
    assert (result.exit_code, "replaced" in result.output) == (1, True)
    assert (file.read_bytes(), last_good_backup(state)) == before
    assert run(stopped_site, "restore", file, "--force").exit_code == 0
    assert Site(stopped_site).count("filter_words") == 1


def test_a_member_who_left_does_not_stop_the_next_backup(site, friend, backup):
    assert run(site.settings, "backup", backup).exit_code == 0
    friend.do("/account/delete", password=PASSWORD)
    assert run(site.settings, "backup", backup).exit_code == 0


def test_a_folder_keeps_the_newest_copies_and_those_of_a_lost_site(
    stopped_site, tmp_path, time_machine
):
    def three_nights():
        for _ in range(3):
            time_machine.shift(timedelta(days=1))
            assert run(stopped_site, "backup", tmp_path, "--keep", 2).exit_code == 0
        return sorted(file.name[:17] for file in tmp_path.glob("*.zip"))

    time_machine.move_to("2030-01-01 03:00+00:00")
    assert three_nights() == ["fwsite-2030-01-03", "fwsite-2030-01-04", "site.zip"]
    start_afresh(tmp_path / "state")
    assert three_nights()[:-1] == [f"fwsite-2030-01-0{day}" for day in (3, 4, 6, 7)]


def test_the_time_of_the_last_good_backup_is_known(site, owner, tmp_path):
    assert last_good_backup(site.folder) is None
    run(site.settings, "backup", tmp_path / "site.zip")
    assert abs(utcnow() - last_good_backup(site.folder)) < timedelta(minutes=5)
