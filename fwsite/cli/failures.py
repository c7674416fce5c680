"""Turns what a site's operator can mend into one sentence, without a traceback."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

import click
from sqlalchemy.exc import DBAPIError

from fwsite.backups import BackupError
from fwsite.settings import StartupError


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except (StartupError, BackupError, OSError) as error:
        raise click.ClickException(str(error)) from None
    except (DBAPIError, sqlite3.Error) as error:
        cause = str(getattr(error, "orig", error)).strip().splitlines()[0]
        raise click.ClickException(f"The database cannot be used ({cause}).") from None
