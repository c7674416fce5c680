"""Friends, trust and the blacklist."""

from flask import abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response

from fwsite.engine.who import username
from fwsite.models import friendships
from fwsite.models.bans import bans_in_force
from fwsite.models.base import utcnow
from fwsite.models.members import Member, member_named
from fwsite.models.throttles import RateLimit
from fwsite.people import blueprint, friends
from fwsite.people.forms import RatingForm
from fwsite.web.access import enforce, go_back, go_to, me, member_or_404
from fwsite.web.fields import render_form
from fwsite.web.paging import paginate

FRIEND_REQUESTS = RateLimit("friend requests", times=400, minutes=60)
_BLACKLISTED = (
    "Blacklisted. They cannot write to you, and you no longer see what they write. Others still "
    "see what they left on your wall: you can delete it under Filters, Blacklist."
)
_MUTED = (
    "Muted. They are not told. They can still write on your wall, where others see it and you do "
    "not. To stop that, blacklist them."
)


def _somebody_else(name: str) -> Member:
    other = member_or_404(name)
    if other.id == me().id:
        abort(400, "That is your own account.")
    return other


def _back_to(other: Member, message: str) -> Response:
    flash(message)
    return go_back(url_for("wall.wall", name=other.username))


@blueprint.get("/friends")
def friend_list() -> str:
    return render_template(
        "people/friends.html",
        received=paginate(friendships.requests_received(me().id), parameter="received"),
        sent=paginate(friendships.requests_sent(me().id), parameter="sent"),
        page=paginate(friendships.friendships_of(me().id)),
    )


@blueprint.post("/u/<name>/friend")
def befriend(name: str) -> Response:
    other = _somebody_else(name)
    enforce(FRIEND_REQUESTS, me().id)
    are_friends = friends.ask_or_accept(me(), other, utcnow())
    said = "You are friends now." if are_friends else "Friend request sent."
    return _back_to(other, said)


@blueprint.post("/u/<name>/unfriend")
def unfriend(name: str) -> Response:
    other = _somebody_else(name)
    friends.unfriend(me(), other)
    return _back_to(other, "Done. You are not friends.")


@blueprint.post("/u/<name>/trust")
def rate(name: str) -> Response:
    other, form = _somebody_else(name), RatingForm()
    if not form.validate():
        abort(400, "Choose a relationship, and a trust from 0 to 1.")
    friends.rate(me(), other, form.type.data, form.trust.data, utcnow())
    return _back_to(other, "Relationship and trust saved.")


@blueprint.post("/u/<name>/blacklist")
def blacklist(name: str) -> Response:
    other = _somebody_else(name)
    friends.blacklist(me(), other, hide_wall=bool(request.form.get("hide_wall")))
    return _back_to(other, _BLACKLISTED)


@blueprint.post("/u/<name>/unblacklist")
def unblacklist(name: str) -> Response:
    other = _somebody_else(name)
    friends.let_back_in(me(), other, utcnow())
    return _back_to(other, "They are off your blacklist.")


@blueprint.post("/u/<name>/<any(mute, unmute):step>")
def mute(name: str, step: str) -> Response:
    other = _somebody_else(name)
    friends.set_muted(me(), other, step == "mute")
    return _back_to(other, _MUTED if step == "mute" else "No longer muted.")


@blueprint.route("/blacklist", methods=["GET", "POST"])
def blacklist_page() -> ResponseReturnValue:
    other = member_named(username(request.form.get("username", "")))
    if other and other.id != me().id:
        friends.blacklist(me(), other, hide_wall=bool(request.form.get("hide_wall")))
        flash(_BLACKLISTED)
        return go_to(".blacklist_page")
    return render_form(
        "people/blacklist.html",
        manual=paginate(friendships.flagged_by(me().id)),
        bans=paginate(bans_in_force(me().id, utcnow()), parameter="bans"),
    )
