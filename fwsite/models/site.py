"""The one row of site-wide choices, and the admin's domain lists."""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import NamedTuple

from sqlalchemy import JSON, Select, delete, func, insert, select
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.engine.who import SENSITIVE_ATTRIBUTES
from fwsite.models.base import Base, Id, db
from fwsite.models.prepared import Prepared


class Site(Base):
    __tablename__ = "site"

    id: Mapped[Id]
    registration: Mapped[str]  # "open", "code" or "closed"
    class_code: Mapped[str]
    active_model: Mapped[str]
    previous_model: Mapped[str | None]
    words_version: Mapped[int]
    # A threshold for each class. None on an upgraded site whose admin has not chosen yet.
    house_rules: Mapped[dict[str, float] | None] = mapped_column(JSON(none_as_null=True))
    asks_beliefs: Mapped[bool]  # whether profiles have religion and politics
    lab_open: Mapped[bool]
    help_contact: Mapped[str]
    helpline: Mapped[str]
    alerts_admin: Mapped[bool]  # to messages of distress
    everyone_is_classmate: Mapped[bool]
    checklist_done: Mapped[bool]  # the one that set-up ends on


def site() -> Site:
    return db.session.get_one(Site, 1)


class SiteFilters(NamedTuple):
    active_model: str
    words_version: int
    house_rules: dict[str, float] | None
    asks_beliefs: bool
    lab_open: bool
    alerts_admin: bool
    everyone_is_classmate: bool
    registration: str

    @property
    def attributes_off(self) -> tuple[str, ...]:
        return () if self.asks_beliefs else SENSITIVE_ATTRIBUTES


_SITE_FILTERS = Prepared(select(*(getattr(Site, name) for name in SiteFilters._fields)))


def site_filters() -> SiteFilters:
    """What every message and page needs of the site's row. Read once a request, past the ORM."""
    session = db.session()
    if "site" not in session.info:
        session.info["site"] = SiteFilters(**_SITE_FILTERS.run())
    return session.info["site"]


class Domain(Base):
    __tablename__ = "domains"

    name: Mapped[str] = mapped_column(primary_key=True)
    allowed: Mapped[bool]


def domain_listings(names: Collection[str]) -> dict[str, bool]:
    """Whether each listed domain among these is allowed (True) or denied."""
    listings: dict[str, bool] = {}
    for batch in _batches(names):
        rows = db.session.execute(select(Domain.name, Domain.allowed).where(Domain.name.in_(batch)))
        listings |= dict(rows.all())
    return listings


def list_domains(names: Collection[str], allowed: bool) -> None:
    for batch in _batches(names):
        unlist_domains(batch)
        db.session.execute(insert(Domain), [{"name": name, "allowed": allowed} for name in batch])


def unlist_domains(names: Collection[str]) -> None:
    db.session.execute(delete(Domain).where(Domain.name.in_(names)))


def clear_domains(allowed: bool) -> None:
    db.session.execute(delete(Domain).where(Domain.allowed == allowed))


def domain_count() -> int:
    return db.session.scalar(select(func.count()).select_from(Domain)) or 0


def search_domains(query: str) -> Select:
    matching = Domain.name.contains(query.strip().lower(), autoescape=True)
    return select(Domain).where(matching).order_by(Domain.name)


def _batches(names: Iterable[str]) -> Iterable[list[str]]:
    remaining = iter(names)
    while batch := list(islice(remaining, 5000)):
        yield batch
