"""Rate limits that every worker shares."""

import hashlib
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import bindparam, delete, text
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.models.base import Base, UtcDateTime, db, utcnow, writing


class Throttle(Base):
    __tablename__ = "throttles"

    key: Mapped[str] = mapped_column(primary_key=True)
    count: Mapped[int]
    ends_at: Mapped[datetime]


_COUNT = text(
    "INSERT INTO throttles (key, count, ends_at) VALUES (:key, 1, :ends_at) "
    "ON CONFLICT (key) DO UPDATE SET "
    "count = CASE WHEN throttles.ends_at > :now THEN throttles.count + 1 ELSE 1 END, "
    "ends_at = CASE WHEN throttles.ends_at > :now THEN throttles.ends_at ELSE :ends_at END "
    "RETURNING count"
).bindparams(bindparam("now", type_=UtcDateTime), bindparam("ends_at", type_=UtcDateTime))


@dataclass(frozen=True)
class RateLimit:
    what: str
    times: int
    minutes: int

    def allows(self, who: object) -> bool:
        """Count one more, and say whether it is within the limit."""
        now = utcnow()
        ends_at = now + timedelta(minutes=self.minutes)
        with writing():
            values = {"key": self._key(who), "now": now, "ends_at": ends_at}
            count = db.session.execute(_COUNT, values).scalar_one()
        return count <= self.times

    def reset(self, who: object) -> None:
        with writing():
            db.session.execute(delete(Throttle).where(Throttle.key == self._key(who)))

    @property
    def refusal(self) -> str:
        return f"Too many {self.what}. Wait {self.minutes} minutes, then try again."

    def _key(self, who: object) -> str:
        return hashlib.sha256(f"{self.what}:{who}".encode()).hexdigest()[:32]


def drop_ended_throttles(now: datetime) -> None:
    db.session.execute(delete(Throttle).where(Throttle.ends_at < now))
