"""Offers an author in distress a private note of support, whatever becomes of their message."""

from flask import g, request, session

from fwsite.engine.distress import MIN_DISTRESS
from fwsite.filters.distress import distress_in
from fwsite.models.posts import MAX_BODY
from fwsite.wall import blueprint
from fwsite.web.access import me

_MAX_READ = 2 * MAX_BODY  # of a message that will be refused as too long


def listen_for_distress() -> float:
    """Call before anything can turn the message away. Returns its distress score."""
    text = "\n".join(request.form.get(name, "") for name in ("body", "alt_text")).strip()
    if len(text) > _MAX_READ:
        text = f"{text[:MAX_BODY]}\n{text[-MAX_BODY:]}"
    distress = distress_in(text.replace("\r\n", "\n"))
    if distress >= MIN_DISTRESS:
        session["support_for"] = me().id
        g.words_of_distress = text  # reports/help_views.py alerts an admin who has asked for that
    return distress


@blueprint.app_template_global()
def take_support_note() -> bool:
    """True once, on the next page that the author gets."""
    return "support_for" in session and session.pop("support_for") == getattr(me(), "id", None)
