"""A member's own data, as one zip file."""

import json
import tempfile
import zipfile
from typing import IO, Any

from sqlalchemy import Select, select
from sqlalchemy.orm import aliased

from fwsite.filters.policy.exporting import policy_file
from fwsite.models.announcements import Announcement, Dismissal
from fwsite.models.attempts import Attempt
from fwsite.models.bans import Ban
from fwsite.models.base import db
from fwsite.models.cases import Case, Report
from fwsite.models.friendships import Friendship
from fwsite.models.invitations import Invitation
from fwsite.models.learning import LabelReport
from fwsite.models.likes import Like
from fwsite.models.members import Member
from fwsite.models.notices import Notice
from fwsite.models.picture_requests import PictureRequest
from fwsite.models.posts import STANDS, HeldMessage, Post
from fwsite.models.traces import Trace
from fwsite.wall.pictures import picture_path

_INTERNAL = ("password_hash", "login_token", "policy_version", "folded_name")


def archive_of(member: Member) -> IO[bytes]:
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("policy.json", policy_file(member.id))
        pictures = []
        for name, query in _tables(member.id).items():
            rows = [dict(row) for row in db.session.execute(query).mappings()]
            archive.writestr(f"{name}.json", _json(rows))
            pictures += [row["picture"] for row in rows if row.get("picture")]
        for picture in pictures:
            if picture_path(picture).is_file():
                archive.write(picture_path(picture), f"pictures/{picture}")
    file.seek(0)
    return file


def _json(rows: list[dict[str, Any]]) -> str:
    return json.dumps(rows, ensure_ascii=False, indent=1, default=lambda moment: moment.isoformat())


def _tables(member_id: int) -> dict[str, Select]:
    """Nothing here shows another's filters, rules or trust, or a report about this member."""

    def name(column: Any, label: str) -> Any:
        named = aliased(Member)
        return select(named.username).where(named.id == column).scalar_subquery().label(label)

    f, p, h, a, own = Friendship, Post, HeldMessage, Attempt, aliased(Post)
    profile = [column for column in Member.__table__.c if column.name not in _INTERNAL]
    written = (p.author_id == member_id) & p.removed_at.is_(None)
    return {
        "profile": select(*profile).where(Member.id == member_id),
        "friends": select(
            name(f.getter_id, "member"),
            f.asking,
            f.blist,
            f.hides_wall,
            f.muted,
            f.barred,
            f.date,
            f.type,
            f.trust,
        ).where(f.sender_id == member_id),
        "posts": select(
            *(p.id, p.parent_id, name(p.wall_id, "wall"), name(p.author_id, "author")),
            *(p.created_at, p.edited_at, p.body, p.alt_text, p.picture, p.picture_text),
        ).where(written | ((p.wall_id == member_id) & STANDS), ~p.is_placeholder),
        "scores": select(p.id.label("post"), p.scores).where(written, ~p.is_placeholder),
        "hidden_comments": select(p.id, p.parent_id, name(p.author_id, "author")).where(
            p.is_hidden, p.parent_id.in_(select(own.id).where(own.author_id == member_id))
        ),
        "likes": select(Like.post_id.label("post"), Like.created_at).where(
            Like.member_id == member_id
        ),
        "pictures_to_approve": select(name(h.author_id, "author"), PictureRequest.created_at)
        .join_from(PictureRequest, h)
        .where(PictureRequest.member_id == member_id),
        "held": select(name(h.wall_id, "wall"), h.body, h.alt_text, h.picture).where(
            h.author_id == member_id
        ),
        "attempts": select(
            name(a.wall_id, "wall"),
            a.kind,
            a.created_at,
            a.outcome,
            a.texts,
            a.kept_texts,
            a.appeal,
        ).where(a.author_id == member_id),
        "kept_for_reports": select(Trace.text, Trace.created_at).where(
            Trace.author_id == member_id
        ),
        "bans": select(name(Ban.wall_id, "wall"), Ban.started_at, Ban.ends_at).where(
            Ban.member_id == member_id
        ),
        "notices": select(
            Notice.kind,
            name(Notice.actor_id, "about"),
            Notice.created_at,
            Notice.note,
            Notice.excerpt,
        ).where(Notice.member_id == member_id),
        "reports": select(
            *(Case.username.label("about"), Case.kind, Report.created_at, Case.closed_at),
            *(Report.reason, Report.note, Report.texts),
        )
        .join_from(Report, Case)
        .where(Report.reporter_id == member_id),
        "roster": select(Invitation.name, Invitation.email, Invitation.login).where(
            Invitation.member_id == member_id
        ),
        "announcements": select(Announcement.body, Announcement.created_at).where(
            Announcement.author_id == member_id
        ),
        "dismissed": select(Dismissal.announcement_id).where(Dismissal.member_id == member_id),
        "corrections": select(LabelReport.labels, LabelReport.status, LabelReport.text).where(
            LabelReport.reporter_id == member_id
        ),
    }
