from dataclasses import replace

from flask import abort, flash, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug import Response

from fwsite.engine.conditions import ALWAYS
from fwsite.engine.presets import PRESETS
from fwsite.engine.sentences import describe_rule
from fwsite.engine.who import EVERYONE
from fwsite.filters import blueprint
from fwsite.filters.policy.trials import try_rules
from fwsite.filters.rules.books import BAN_RULES, RULES, RuleBook
from fwsite.filters.rules.forms import (
    TOPICS,
    RuleForm,
    completed_sentence,
    rule_data,
    rule_from,
    switches_form,
)
from fwsite.filters.rules.switches import apply_preset, preset_in_use, set_thresholds
from fwsite.filters.words.editing import ListError, refusal_into
from fwsite.models.base import utcnow
from fwsite.models.rules import delete_rules
from fwsite.models.words import changing_policy
from fwsite.web.access import go_to, me
from fwsite.web.fields import render_form

_BOOKS: dict[str, RuleBook] = {"rules": RULES, "bans": BAN_RULES}


@blueprint.errorhandler(ListError)
def _list_is_full(error: ListError) -> Response:
    flash(str(error), "danger")
    return go_to(".rules")


@blueprint.get("/")
def index() -> Response:
    return go_to("words.index")


@blueprint.route("/rules", methods=["GET", "POST"])
def rules() -> ResponseReturnValue:
    current = RULES.of(me().id)
    switches = switches_form(current)
    if switches.validate_on_submit():
        set_thresholds(me().id, {row.name: (row.on.data, row.level.data) for row in switches})
        flash("Thresholds saved.")
        return go_to(".rules")
    return render_form(
        "filters/rules.html",
        rules=current,
        describe=describe_rule,
        switches=switches,
        presets=PRESETS,
        in_use=preset_in_use(current),
    )


@blueprint.post("/rules/preset")
def preset() -> Response:
    name = request.form.get("preset", "")
    if name not in PRESETS:
        abort(400, "Choose one of the presets.")
    apply_preset(me().id, name)
    flash(f"Your wall now uses the {name.title()} preset.")
    return go_to(".rules")


@blueprint.route("/rules/new", methods=["GET", "POST"])
@blueprint.route("/rules/<id:rule_id>", methods=["GET", "POST"])
def edit_rule(rule_id: int | None = None) -> ResponseReturnValue:
    old = None if rule_id is None else RULES.of(me().id).get(rule_id) or abort(404)
    is_sentence = old is None and request.method == "GET" and "start" in request.args
    if is_sentence:
        form = completed_sentence(request.args)
    else:
        form = RuleForm(data=rule_data(old) if old else None)
    context = {"form": form, "is_new": old is None, "topics": {name: name for name in TOPICS}}
    if old and rule_from(rule_data(old), old) != old:
        context["beyond_the_form"] = describe_rule(old)
    if (is_sentence or form.is_submitted()) and form.validate():
        rule = rule_from(form.data, old)
        sentence = describe_rule(rule)
        if is_sentence or "save" not in request.form:
            effect = try_rules(me(), [rule], utcnow())
            context["covers_everything"] = rule.when == ALWAYS and rule.who == EVERYONE
            return render_template("filters/rule.html", sentence=sentence, effect=effect, **context)
        with refusal_into(form.form_errors):
            RULES.save(me().id, rule, rule_id)
            flash(f"Saved: {sentence}")
            return go_to(".rules")
    return render_form("filters/rule.html", **context)


@blueprint.post("/<any(rules, bans):book>/<id:rule_id>/<any(pause, resume, delete):step>")
def steer_rule(book: str, rule_id: int, step: str) -> Response:
    rule = _BOOKS[book].of(me().id).get(rule_id) or abort(404)
    if step == "delete":
        with changing_policy(me().id):
            delete_rules([rule_id])
    else:
        _BOOKS[book].save(me().id, replace(rule, paused=step == "pause"), rule_id)
    flash(f"Rule {step}d.")
    return go_to(f".{book}")
