"""Files a report. Nothing here changes anything that the reported member can see."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from fwsite.models.base import SITE, db, writing
from fwsite.models.cases import Case, Report, open_case_on
from fwsite.models.flushing import NotFlushed
from fwsite.models.members import Member, active_admin_ids
from fwsite.models.tallies import add_to_tallies
from fwsite.notices.outbox import queue_mail
from fwsite.reports.evidence import Evidence
from fwsite.wall.pictures import copy_picture, delete_after_commit, delete_picture

URGENT_REASONS = ("threat", "worried")


def file_report(
    evidence: Evidence, reporter: Member | None, reason: str, note: str, now: datetime
) -> None:
    """Without a reporter it is the site's own alert."""
    with picture_kept(evidence) as picture, writing(SITE):
        case = open_case_on(evidence.kind, evidence.subject_id)
        is_urgent = reason in URGENT_REASONS
        if case is None or (is_urgent and not case.is_urgent):
            _mail_admins(evidence.member, is_urgent)
        case = case or new_case(evidence, now)
        case.is_urgent = case.is_urgent or is_urgent
        add_report(case, evidence, picture, reporter, reason, note, now)


@contextmanager
def picture_kept(evidence: Evidence) -> Iterator[str | None]:
    """The copy is made before the transaction, and goes again if that fails."""
    picture = copy_picture(evidence.picture)
    try:
        yield picture
    except NotFlushed:
        raise
    except BaseException:
        if picture:
            delete_picture(picture)
        raise


def new_case(evidence: Evidence, now: datetime) -> Case:
    member = evidence.member
    case = Case(kind=evidence.kind, subject_id=evidence.subject_id, opened_at=now, reports=[])
    case.member, case.username, case.is_urgent = member, member.username, False
    db.session.add(case)
    return case


def add_report(
    case: Case,
    evidence: Evidence,
    picture: str | None,
    reporter: Member | None,
    reason: str,
    note: str,
    now: datetime,
) -> None:
    report = Report(reporter=reporter, reason=reason, note=note, created_at=now, picture=picture)
    report.texts, report.context = evidence.texts, evidence.context
    if any(_repeats(report, earlier) for earlier in case.reports):
        delete_after_commit(picture)
        return
    case.reports.append(report)
    add_to_tallies({("report", reason): 1}, now)


def _repeats(report: Report, earlier: Report) -> bool:
    """A second report by one member counts only if it adds something, such as an edited text."""
    same = ("reporter", "reason", "note", "texts")
    is_same = all(getattr(report, name) == getattr(earlier, name) for name in same)
    traced = ("earlier", "former_names", "sent")
    return is_same and all(report.context.get(key) == earlier.context.get(key) for key in traced)


def _mail_admins(about: Member, is_urgent: bool) -> None:
    """No text and no name: mail is read on lock screens and forwarded."""
    admin_ids = active_admin_ids()
    subject = "An urgent report is waiting" if is_urgent else "A report is waiting"
    for admin_id in [each for each in admin_ids if each != about.id] or admin_ids:
        queue_mail(db.session.get_one(Member, admin_id), subject, "case", is_urgent=is_urgent)
