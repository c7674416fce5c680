from flask import abort, flash, render_template, request
from flask.typing import ResponseReturnValue

from fwsite.engine.sentences import describe_ban_rule
from fwsite.filters import blueprint
from fwsite.filters.bans.forms import BanRuleForm, ban_rule_data
from fwsite.filters.rules.books import BAN_RULES
from fwsite.filters.rules.who_form import who_data, who_from
from fwsite.filters.words.editing import refusal_into
from fwsite.web.access import go_to, me
from fwsite.web.fields import render_form


@blueprint.get("/bans")
def bans() -> str:
    rules = BAN_RULES.of(me().id)
    return render_template("filters/bans.html", rules=rules, describe=describe_ban_rule)


@blueprint.route("/bans/new", methods=["GET", "POST"])
@blueprint.route("/bans/<id:rule_id>", methods=["GET", "POST"])
def edit_ban_rule(rule_id: int | None = None) -> ResponseReturnValue:
    old = None if rule_id is None else BAN_RULES.of(me().id).get(rule_id) or abort(404)
    form = BanRuleForm(data=ban_rule_data(old) if old else None)
    context = {"form": form, "is_new": old is None}
    if old and who_from(who_data(old.who)) != old.who:
        context["beyond_the_form"] = describe_ban_rule(old)
    if form.validate_on_submit():
        rule = form.rule(paused=bool(old and old.paused))
        sentence = describe_ban_rule(rule)
        if "save" not in request.form:
            return render_template("filters/ban_rule.html", sentence=sentence, **context)
        with refusal_into(form.form_errors):
            BAN_RULES.save(me().id, rule, rule_id)
            flash(f"Saved: {sentence}")
            return go_to(".bans")
    return render_form("filters/ban_rule.html", **context)
