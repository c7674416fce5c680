"""Members who have asked to approve any picture that mentions them."""

from datetime import datetime

from fwsite.engine.verdict import Message, Reason
from fwsite.models.members import Member
from fwsite.models.posts import post_with_id
from fwsite.models.standing import standing
from fwsite.wall.drafts import Draft, Refused
from fwsite.wall.mentions import named_in

AWAITS_CONSENT = Reason("consent", "hold", "A member whom the picture mentions must approve it.")


def members_to_ask(author_id: int, draft: Draft, message: Message) -> list[Member]:
    """An edit asks again, or a kind caption could be swapped for a cruel one."""
    texts = [message.body, message.alt_text, message.picture_text]
    has_picture = draft.picture is not None
    if draft.kind == "edit" and (edited := post_with_id(draft.target_id or 0)):
        has_picture = edited.picture is not None
        texts.append(edited.picture_text)
    named = dict.fromkeys(named_in(texts).values()) if has_picture else {}
    return [member for member in named if member.approves_pictures and member.id != author_id]


def require_may_ask(members: list[Member], author_id: int, wall_id: int, now: datetime) -> None:
    """Asking must not show a private wall to an outsider, nor get round a blacklist or a ban."""
    for member in members:
        with_them = standing(member.id, author_id, now)
        is_shut_out = with_them.blacklisted or with_them.banned
        if is_shut_out or not standing(wall_id, member.id, now).may_read:
            raise Refused(
                403,
                "A member whom you mention approves pictures first, and cannot be asked about "
                "this one. Take out the mention or the picture.",
            )
