"""The wall's settings, and the tester."""

from flask import flash, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms import BooleanField, Field, SelectField, ValidationError
from wtforms.validators import DataRequired

from fwsite.engine.bans import MAX_COUNT
from fwsite.filters import blueprint
from fwsite.filters.classifiers import active_model
from fwsite.filters.policy.trials import try_message
from fwsite.filters.profiles import fit_for_everybody, profile_scores
from fwsite.models.base import utcnow, writing
from fwsite.models.friendships import friends_of
from fwsite.models.posts import MAX_BODY
from fwsite.models.standing import standing, writers
from fwsite.models.throttles import RateLimit
from fwsite.models.words import changing_policy
from fwsite.web import labels
from fwsite.web.access import go_to, me
from fwsite.web.fields import Form, choices, line, paragraphs, render_form, whole_number

TESTS = RateLimit("tests", times=60, minutes=10)
_TREATMENT = labels.ACTIONS | {"allow": "Allow", "refuse": "Refuse"}
_TREATMENT["warn"] = "Warn readers, and tell me"


class WallForm(Form):
    topic = line(
        "Topic line",
        100,
        fit_for_everybody,
        description="Shown above your wall. The classifier may use it as context.",
    )
    read_audience = SelectField("Who may read", choices=choices(labels.AUDIENCES))
    post_audience = SelectField("Who may post and comment", choices=choices(labels.AUDIENCES))
    reveal_words = BooleanField("Show blocked authors which of my filter words they used")
    risky_links = SelectField("Risky links", choices=choices(_TREATMENT, ("warn", "hold", "block")))
    pictures = SelectField("Pictures", choices=choices(_TREATMENT, ("allow", "hold", "refuse")))
    warn_after = whole_number("Warn an author after (blocked messages in a day)", MAX_COUNT, True)
    unfriend_after = whole_number(
        "Unfriend for good after (blocked messages)",
        MAX_COUNT,
        description="Leave it empty to never unfriend automatically.",
    )

    def validate_topic(self, field: Field) -> None:
        if field.data != field.object_data and me().is_paused(utcnow()):
            raise ValidationError("You cannot change this while an admin has stopped you posting.")


class TesterForm(Form):
    body = paragraphs("Message", MAX_BODY, DataRequired("Write a message to try."))
    sender = SelectField("As if it came from", default="")


@blueprint.route("/wall", methods=["GET", "POST"])
def wall_settings() -> ResponseReturnValue:
    form, stored, shown = WallForm(obj=me()), me().post_audience, writers(me())
    if request.method == "GET":
        form.post_audience.data = shown
    if form.validate_on_submit():
        scores = profile_scores(me(), form.data)
        with writing(me().id):
            form.populate_obj(me())
            if form.post_audience.data == shown:  # left alone, it goes on following the site
                me().post_audience = stored
            else:
                me().chose_post_audience = True
            me().profile_scores = scores
        flash("Wall settings saved.")
        return go_to(".wall_settings")
    return render_form("filters/wall.html", form=form)


@blueprint.post("/reading")
def switch_reading() -> Response:
    with changing_policy(me().id):
        me().filters_reading = request.form.get("on") == "1"
    flash(f"Reading filters are {'on' if me().filters_reading else 'off'}.")
    return go_to(".wall_settings")


@blueprint.route("/tester", methods=["GET", "POST"])
def tester() -> ResponseReturnValue:
    friends = {friend.username: friend for friend in friends_of(me().id)}
    form = TesterForm()
    form.sender.choices = choices(dict.fromkeys(["", *friends], ""))  # the page labels them
    if not form.validate_on_submit():
        return render_form("filters/tester.html", form=form, friends=friends)
    if not TESTS.allows(me().id):
        form.body.errors.append(TESTS.refusal)
        return render_template("filters/tester.html", form=form, friends=friends), 429
    sender, now = friends.get(form.sender.data), utcnow()
    verdict = try_message(me(), sender, form.body.data, now)
    return render_template(
        "filters/tester.html",
        form=form,
        friends=friends,
        verdict=verdict,
        opinions=active_model().opinions(verdict.text, me().topic) if verdict.scores else {},
        shut_out=sender and not standing(me().id, sender.id, now).may_post,
    )
