"""Members' reports of wrong labels, and the retrainings made from them."""

from typing import Any

from sqlalchemy import JSON, ForeignKey, Select, func, select
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.models.base import NEVER_REUSE_IDS, Base, Created, Id, MemberId, db


class LabelReport(Base):
    __tablename__ = "label_reports"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    # None for an example that an admin took from a case.
    attempt_id: Mapped[int | None] = mapped_column(
        ForeignKey("attempts.id", ondelete="CASCADE"), unique=True
    )
    reporter_id: Mapped[MemberId] = mapped_column(index=True)
    labels: Mapped[dict[str, int]] = mapped_column(JSON)
    status: Mapped[str]  # "private", "shared", "accepted" or "discarded"
    text: Mapped[str | None]  # only while shared or accepted
    created_at: Mapped[Created]


def reports_with(status: str) -> Select:
    return select(LabelReport).where(LabelReport.status == status).order_by(LabelReport.id)


def reports_on(attempt_ids: list[int]) -> dict[int | None, LabelReport]:
    reports = db.session.scalars(select(LabelReport).where(LabelReport.attempt_id.in_(attempt_ids)))
    return {report.attempt_id: report for report in reports}


def report_count(status: str, reporter_id: int | None = None) -> int:
    query = select(func.count()).where(LabelReport.status == status)
    if reporter_id is not None:
        query = query.where(LabelReport.reporter_id == reporter_id)
    return db.session.scalar(query) or 0


class Retraining(Base):
    __tablename__ = "retrainings"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    started_at: Mapped[Created]
    base_model: Mapped[str]
    status: Mapped[str]  # "running", "done" or "failed"
    model: Mapped[str | None]
    figures: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    error: Mapped[str | None]

    @property
    def got_worse_at(self) -> list[str]:
        before, after = ((self.figures or {}).get(key, {}) for key in ("before", "after"))
        return [name for name in before if (after[name] or 0) < (before[name] or 0) - 0.02]


def latest_retraining() -> Retraining | None:
    return db.session.scalar(select(Retraining).order_by(Retraining.id.desc()).limit(1))
