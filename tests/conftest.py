import os
import secrets
import shutil
from contextlib import contextmanager, nullcontext

import pytest
import sqlalchemy

from tests.driver import Site

POSTGRES = os.environ.get("FWSITE_TEST_POSTGRES_URL")


def pytest_make_parametrize_id(val, argname):
    # Files carry timestamps, and parallel workers must agree on the tests' names.
    return argname if isinstance(val, bytes) else None


def pytest_collection_modifyitems(items):
    for item in items:
        if "database_url" in item.fixturenames:
            item.add_marker(pytest.mark.database)


@pytest.fixture(scope="session", autouse=True)
def _no_settings_from_outside():
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("FWSITE_")]:
            patch.delenv(name)
        patch.setenv("FWSITE_READ_PICTURES", "0")  # slow, so only its own tests turn it on
        yield


@contextmanager
def new_postgres_database(template="template1"):
    name = f"fwsite_test_{secrets.token_hex(6)}"
    url = sqlalchemy.make_url(POSTGRES).set(drivername="postgresql+psycopg")
    engine = sqlalchemy.create_engine(url, isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE {template}")
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """The name of a migrated database. Copying it is far quicker than migrating for each test."""
    folder = tmp_path_factory.mktemp("migrated")
    with new_postgres_database() if POSTGRES else nullcontext("") as url:
        Site({"FWSITE_INSTANCE": str(folder), "FWSITE_DATABASE_URL": url}).close()
        yield sqlalchemy.make_url(url).database if url else folder / "fwsite.db"


@pytest.fixture
def database_url(request, migrated):
    """A PostgreSQL database if one is offered. Empty means SQLite, in the state folder."""
    if POSTGRES:
        template = migrated if "site" in request.fixturenames else "template1"
        with new_postgres_database(template) as url:
            yield url
    else:
        yield ""


@pytest.fixture
def make_site(tmp_path, database_url):
    sites = []

    def make(**settings):
        usual = {"FWSITE_INSTANCE": str(tmp_path / "state"), "FWSITE_DATABASE_URL": database_url}
        sites.append(Site(usual | settings))
        return sites[-1]

    yield make
    for site in sites:
        site.close()


@pytest.fixture
def site(make_site, tmp_path, migrated):
    if not POSTGRES:
        (tmp_path / "state").mkdir(mode=0o700)
        shutil.copy(migrated, tmp_path / "state")
    return make_site()


@pytest.fixture
def owner(site):
    return site.member("owner")


@pytest.fixture
def friend(site, owner):
    return site.member("friend").befriend(owner)


@pytest.fixture
def stranger(site):
    return site.member("stranger")


@pytest.fixture
def admin(site):
    return site.member("admin", is_admin=True)
