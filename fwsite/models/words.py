"""Filter words and allowed words. An owner of None is the site."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from datetime import datetime
from sys import intern
from typing import Any

from sqlalchemy import (
    JSON,
    ColumnElement,
    ForeignKey,
    Select,
    UniqueConstraint,
    func,
    select,
    text,
    update,
)
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.engine.policy import Word
from fwsite.models.base import NEVER_REUSE_IDS, SITE, Base, Id, MemberId, db, utcnow, writing
from fwsite.models.members import Member, new_version
from fwsite.models.prepared import Prepared
from fwsite.models.site import Site
from fwsite.models.tallies import add_to_tallies


class FilterWord(Base):
    __tablename__ = "filter_words"
    __table_args__ = (UniqueConstraint("owner_id", "key"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    owner_id: Mapped[int | None] = mapped_column(ForeignKey("members.id", ondelete="CASCADE"))
    word: Mapped[str]
    key: Mapped[str]
    category: Mapped[str]
    action: Mapped[str]
    exact: Mapped[bool]
    expires_at: Mapped[datetime | None]
    only_for: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    applies_to: Mapped[str] = mapped_column(default="both")
    hits: Mapped[int] = mapped_column(default=0)


class AllowedWord(Base):
    __tablename__ = "allowed_words"
    __table_args__ = (UniqueConstraint("owner_id", "key"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    owner_id: Mapped[MemberId]
    word: Mapped[str]
    key: Mapped[str]


def owned_by(owner_id: int | None) -> ColumnElement[bool]:
    return FilterWord.owner_id == owner_id


def matching(key_part: str, category: str) -> ColumnElement[bool]:
    found = FilterWord.key.contains(key_part, autoescape=True)
    return found & (FilterWord.category == category) if category else found


def search_words(owner_id: int | None, which: ColumnElement[bool]) -> Select:
    return select(FilterWord).where(owned_by(owner_id), which).order_by(FilterWord.id.desc())


def words_of(owner_id: int | None) -> list[Word]:
    columns = [getattr(FilterWord, field.name) for field in fields(Word)]
    query = select(*columns).where(owned_by(owner_id)).order_by(FilterWord.id)
    words = []
    for row in db.session.execute(query).mappings():
        # Interned, or a long list would hold ten thousand copies of "block".
        shared = {name: intern(row[name]) for name in ("category", "action", "applies_to")}
        only_for = None if row["only_for"] is None else tuple(row["only_for"])
        values: dict[str, Any] = {**row, **shared, "only_for": only_for}
        words.append(Word(**values))
    return words


def word_keys(owner_id: int | None) -> dict[str, int]:
    rows = db.session.execute(select(FilterWord.key, FilterWord.id).where(owned_by(owner_id)))
    return dict(rows.all())


def allowed_words(owner_id: int | None) -> list[AllowedWord]:
    query = select(AllowedWord).where(AllowedWord.owner_id == owner_id).order_by(AllowedWord.key)
    return list(db.session.scalars(query))


def words_by_category(owner_id: int | None) -> Counter[str]:
    query = select(FilterWord.category, func.count()).where(owned_by(owner_id))
    rows = db.session.execute(query.group_by(FilterWord.category))
    return Counter(dict(rows.all()))


def word_counts(owner_ids: list[int]) -> dict[int | None, int]:
    query = select(FilterWord.owner_id, func.count()).where(FilterWord.owner_id.in_(owner_ids))
    return dict(db.session.execute(query.group_by(FilterWord.owner_id)).all())


_MORE_HITS = Prepared(text("UPDATE filter_words SET hits = hits + :count WHERE id = :id"))


def count_hits(hits: Counter[int]) -> None:
    for word_id, count in sorted(hits.items()):
        _MORE_HITS.run(id=word_id, count=count)


@contextmanager
def changing_policy(owner_id: int | None, *also_lock: int) -> Iterator[None]:
    """The transaction for any change to filters: workers recompile, and the pie stays true."""
    with writing(SITE if owner_id is None else owner_id, *also_lock):
        before = words_by_category(owner_id)
        yield
        change = words_by_category(owner_id)
        change.subtract(before)
        add_to_tallies({("filter", name): n for name, n in change.items() if n}, utcnow())
        if owner_id is None:
            db.session.execute(update(Site).values(words_version=new_version()))
        else:
            owner = update(Member).where(Member.id == owner_id)
            db.session.execute(owner.values(policy_version=new_version()))
