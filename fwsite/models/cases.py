"""Reports, each with its own copy of what was reported, and the cases that gather them."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ColumnElement, ForeignKey, Index, Select, exists, func, select
from sqlalchemy.orm import InstrumentedAttribute, Mapped, aliased, mapped_column, relationship

from fwsite.models.base import NEVER_REUSE_IDS, Base, Created, Id, db
from fwsite.models.members import Member


class Case(Base):
    """It points at its subject without a key, so that no deletion can take it along."""

    __tablename__ = "cases"
    __table_args__ = (Index(None, "kind", "subject_id"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    # The subject is a "post", a "message" in a log, or a member for "profile" and "distress".
    kind: Mapped[str]
    subject_id: Mapped[int]
    member_id: Mapped[int | None] = mapped_column(
        ForeignKey("members.id", ondelete="SET NULL"), index=True
    )
    username: Mapped[str]  # outlives the account
    is_urgent: Mapped[bool] = mapped_column(default=False)
    opened_at: Mapped[Created]
    closed_at: Mapped[datetime | None] = mapped_column(index=True)
    measures: Mapped[list[str]] = mapped_column(JSON, default=list)  # none: it was dismissed
    note: Mapped[str] = mapped_column(default="")  # why, as the member was told
    is_example: Mapped[bool] = mapped_column(default=False)  # sent to Learning

    member: Mapped[Member | None] = relationship(lazy="joined")
    reports: Mapped[list["Report"]] = relationship(
        lazy="selectin", order_by="Report.id", passive_deletes=True
    )

    @property
    def reasons(self) -> list[str]:
        return list(dict.fromkeys(report.reason for report in self.reports))


class Report(Base):
    __tablename__ = "reports"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id", ondelete="CASCADE"), index=True)
    reporter_id: Mapped[int | None] = mapped_column(
        ForeignKey("members.id", ondelete="SET NULL"), index=True
    )
    reason: Mapped[str]
    note: Mapped[str]
    created_at: Mapped[Created]
    texts: Mapped[dict[str, str]] = mapped_column(JSON)
    context: Mapped[dict[str, Any]] = mapped_column(JSON)  # see reports/evidence.py
    picture: Mapped[str | None]  # a file of its own

    reporter: Mapped[Member | None] = relationship(lazy="joined")


def for_admin(about: InstrumentedAttribute[Any], admin_id: int) -> ColumnElement[bool]:
    """What is about an admin is kept from them, unless there is no other admin to judge it."""
    other = aliased(Member)
    has_colleague = exists().where(other.is_admin, ~other.is_suspended, other.id != admin_id)
    return about.is_distinct_from(admin_id) | ~has_colleague


def cases_for(admin_id: int) -> Select:
    return select(Case).where(for_admin(Case.member_id, admin_id))


def open_cases(admin_id: int) -> Select:
    waiting = cases_for(admin_id).where(Case.closed_at.is_(None))
    return waiting.order_by(Case.is_urgent.desc(), Case.id)


def closed_cases(admin_id: int) -> Select:
    return cases_for(admin_id).where(Case.closed_at.is_not(None)).order_by(Case.closed_at.desc())


def open_case_count(admin_id: int) -> int:
    waiting = select(func.count(Case.id)).where(Case.closed_at.is_(None))
    return db.session.scalar(waiting.where(for_admin(Case.member_id, admin_id))) or 0


def open_case_on(kind: str, subject_id: int) -> Case | None:
    query = select(Case).filter_by(kind=kind, subject_id=subject_id, closed_at=None)
    return db.session.scalar(query.execution_options(populate_existing=True))


def was_reported(member_id: int) -> bool:
    """For abuse, in a case that is open or was acted on."""
    theirs = (
        select(Case).join(Report).where(Case.member_id == member_id, Report.reason != "worried")
    )
    return any(case.measures or not case.closed_at for case in db.session.scalars(theirs))


def times_reported(admin_id: int) -> ColumnElement[int]:
    """For a query of members. A worry is not held against anybody."""
    theirs = select(func.count(Report.id)).join(Case).where(Case.member_id == Member.id)
    theirs = theirs.where(Report.reason != "worried", for_admin(Case.member_id, admin_id))
    return theirs.scalar_subquery()
