"""Reads and checks the FWSITE_* settings, and prepares the state folder."""

import os
import secrets
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from email.utils import parseaddr
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

from flask import current_app
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from fwsite.screening import ocr_available

MIN_SECRET_LENGTH = 32
_SMTP_PORTS = {"smtp": 587, "smtp+starttls": 587, "smtps": 465}


class StartupError(Exception):
    """The site cannot start. The text names the cause and the cure."""


@dataclass(frozen=True)
class SmtpServer:
    scheme: str
    host: str
    port: int
    username: str
    password: str = field(repr=False)


@dataclass(frozen=True)
class Settings:
    instance: Path
    database_url: URL
    secret_key: str = field(repr=False)
    base_url: str
    smtp: SmtpServer | None
    mail_from: str
    posts_per_minute: int
    keep_blocked_days: int
    keep_reports_days: int
    trusted_proxies: int
    reads_pictures: bool

    @property
    def pictures(self) -> Path:
        return self.instance / "pictures"

    @property
    def models(self) -> Path:
        return self.instance / "models"


def settings() -> Settings:
    return current_app.extensions["fwsite.settings"]


def read_settings(config: Mapping[str, Any]) -> Settings:
    """Values in `config` override the environment."""
    given = {name: str(value).strip() for name, value in {**os.environ, **config}.items()}
    values = {name: value for name, value in given.items() if value and value != "None"}
    instance = _state_folder(values.get("FWSITE_INSTANCE"))
    base_url = _base_url(values.get("FWSITE_BASE_URL", "http://127.0.0.1:8000"))
    database = config.get("SQLALCHEMY_DATABASE_URI") or values.get("FWSITE_DATABASE_URL")
    return Settings(
        instance=instance,
        database_url=_database_url(database, instance),
        secret_key=_secret_key(values.get("FWSITE_SECRET_KEY"), instance),
        base_url=base_url,
        smtp=_smtp_server(values["FWSITE_SMTP_URL"]) if "FWSITE_SMTP_URL" in values else None,
        mail_from=_mail_from(values.get("FWSITE_MAIL_FROM"), base_url),
        posts_per_minute=_number(values, "FWSITE_POSTS_PER_MINUTE", 60, 1, 10**9),
        keep_blocked_days=_number(values, "FWSITE_KEEP_BLOCKED_DAYS", 30, 1, 3650),
        keep_reports_days=_number(values, "FWSITE_KEEP_REPORTS_DAYS", 90, 1, 3650),
        trusted_proxies=_number(values, "FWSITE_TRUSTED_PROXIES", 0, 0, 5),
        reads_pictures=bool(_number(values, "FWSITE_READ_PICTURES", 1, 0, 1)) and ocr_available(),
    )


def _state_folder(given: str | None) -> Path:
    checkout = Path(__file__).parent.parent
    default = checkout / "instance" if (checkout / "run.py").exists() else Path("instance")
    folder = (Path(given).expanduser() if given else default).resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for name in ("pictures", "models", "mail"):
            (folder / name).mkdir(mode=0o700, exist_ok=True)
        if not os.access(folder, os.W_OK):
            raise PermissionError(0, "Permission denied")
    except OSError as error:
        raise StartupError(
            f"The state folder {folder} cannot be used ({error.strerror}). "
            "Set FWSITE_INSTANCE to a folder that this user may write to."
        ) from None
    return folder


def _secret_key(given: str | None, instance: Path) -> str:
    path = instance / "secret_key"
    if given is None and not path.exists():
        # Linked into place whole, so that workers starting together agree on one key.
        handle, draft = tempfile.mkstemp(dir=instance)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_hex(32))
        try:
            os.link(draft, path)
        except FileExistsError:
            pass
        finally:
            Path(draft).unlink()
    key = given or path.read_text().strip()
    if len(key) < MIN_SECRET_LENGTH:
        raise StartupError(
            f"{'FWSITE_SECRET_KEY' if given else path} is shorter than {MIN_SECRET_LENGTH} "
            "characters. Use a longer random key, or remove it to have one made."
        )
    return key


def _database_url(given: str | URL | None, instance: Path) -> URL:
    try:
        url = make_url(given or "sqlite:///fwsite.db")
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return URL.create("sqlite", database=str(instance / str(url.database)))
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise StartupError(
            "FWSITE_DATABASE_URL names no supported database. Write it as "
            "postgresql://user:password@host/name, or leave it unset to use SQLite."
        )
    if find_spec("psycopg") is None:
        raise StartupError(
            "FWSITE_DATABASE_URL selects PostgreSQL, but its driver is missing. "
            "Install fwsite with the `postgres` extra."
        )
    return url.set(drivername="postgresql+psycopg")


def _base_url(given: str) -> str:
    parts = _split(given)
    if parts is None or parts.scheme not in ("http", "https") or parts.path.strip("/"):
        raise StartupError(
            f"FWSITE_BASE_URL is {given!r}, which is not a site's address. "
            "Write it as https://wall.example.edu, without a path."
        )
    return f"{parts.scheme}://{parts.netloc}"


def _smtp_server(given: str) -> SmtpServer:
    parts = _split(given)
    if parts is None or parts.scheme not in _SMTP_PORTS:
        raise StartupError(
            "FWSITE_SMTP_URL is not a mail server's address. Write it as "
            "smtp://user:password@host:587 (STARTTLS) or smtps://user:password@host:465 (TLS)."
        )
    port = parts.port or _SMTP_PORTS[parts.scheme]
    login = unquote(parts.username or ""), unquote(parts.password or "")
    return SmtpServer(parts.scheme, str(parts.hostname), port, *login)


def _split(address: str) -> SplitResult | None:
    try:
        parts = urlsplit(address)
        (parts.hostname or "").encode("idna")  # UnicodeError is a ValueError
        return parts if parts.hostname and parts.port != 0 else None
    except ValueError:
        return None


def _mail_from(given: str | None, base_url: str) -> str:
    if given is None:
        host = str(urlsplit(base_url).hostname)
        return f"Filtered Wall <no-reply@{host if host[-1].isalpha() else 'localhost'}>"
    if "@" not in parseaddr(given)[1] or not given.isprintable():
        raise StartupError(
            f"FWSITE_MAIL_FROM is {given!r}, which is no e-mail address. "
            "Write it as wall@example.edu."
        )
    return given


def _number(values: Mapping[str, str], name: str, default: int, lowest: int, highest: int) -> int:
    given = values.get(name, str(default))
    if not (given.isdecimal() and len(given) < 12 and lowest <= int(given) <= highest):
        raise StartupError(
            f"{name} is {given!r}. Set it to a whole number from {lowest} to {highest:,}, "
            f"or leave it unset for {default}."
        )
    return int(given)
