"""Counts for each day. The dashboard reads only these, so it is quick at any size."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import date, datetime

from sqlalchemy import Date, bindparam, func, select, text
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.models.base import Base, db
from fwsite.models.prepared import Prepared


class Tally(Base):
    __tablename__ = "tallies"

    # "outcome", "word", "classifier",
    # "finding", "sanction", "review", "report", or "filter" (added less removed)
    kind: Mapped[str] = mapped_column(primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)
    count: Mapped[int]


_ADD = Prepared(
    text(
        "INSERT INTO tallies (kind, day, name, count) VALUES (:kind, :day, :name, :count) "
        "ON CONFLICT (kind, day, name) DO UPDATE SET count = tallies.count + excluded.count"
    ).bindparams(bindparam("day", type_=Date))
)


def add_to_tallies(counts: Mapping[tuple[str, str], int], now: datetime) -> None:
    # Sorted, so that two transactions take the rows in one order and cannot deadlock.
    for (kind, name), count in sorted(counts.items()):
        _ADD.run(kind=kind, day=now.date(), name=name, count=count)


def tallies_between(first: date, last: date, kind: str = "") -> list[tuple[date, str, str, int]]:
    query = select(Tally.day, Tally.kind, Tally.name, Tally.count)
    query = query.where(Tally.kind == kind if kind else Tally.kind != "filter")
    query = query.where(Tally.count != 0, Tally.day.between(first, last))
    return list(db.session.execute(query.order_by(Tally.day, Tally.kind, Tally.name)))


def totals(first: date, last: date) -> dict[str, Counter[str]]:
    """By kind and name. Filters are counted as they stand now, whatever the range."""
    query = select(Tally.kind, Tally.name, func.sum(Tally.count))
    query = query.where((Tally.kind == "filter") | Tally.day.between(first, last))
    sums: dict[str, Counter[str]] = defaultdict(Counter)
    for kind, name, total in db.session.execute(query.group_by(Tally.kind, Tally.name)):
        sums[kind][name] = int(total)
    return sums


def first_day() -> date | None:
    return db.session.scalar(
        select(func.min(Tally.day)).where(Tally.kind == "outcome", Tally.count > 0)
    )
