"""The form for a filtering rule, and the switches for the classes."""

from collections.abc import Mapping
from dataclasses import replace

import wtforms
from werkzeug.datastructures import MultiDict
from wtforms import BooleanField, FormField, SelectField

from fwsite.engine.conditions import AllOf, AnyOf, Condition, Level, Not
from fwsite.engine.policy import Rule
from fwsite.engine.presets import DEFAULT_TOLERANCE, SWITCHED_CLASSES
from fwsite.filters.rules.switches import switch_rule, threshold_of
from fwsite.filters.rules.who_form import Data, WhoForm, who_data, who_from
from fwsite.vocabulary import SCORE_NAMES
from fwsite.web import labels
from fwsite.web.fields import Form, choices, fraction

# What a sentence to complete can be about, and the classes that this stands for.
TOPICS = {
    "rude": ("vulgar", "offensive"),
    "threatening": ("violence",),
    "hateful": ("hate",),
    "sexual": ("sex",),
    "political": ("political",),
    "all": (),
}
_TOPIC_LEVEL = 0.5  # as strict as the Strict preset, since a new wall acts from 0.8 already

_Levels = type(
    "_Levels", (wtforms.Form,), {name: fraction(labels.CATEGORIES[name]) for name in SCORE_NAMES}
)


class RuleForm(WhoForm):
    levels = FormField(_Levels)
    combine = SelectField(
        "The message must reach",
        choices=choices({"any": "Any of these levels", "all": "All of these levels"}),
        default="any",
    )
    also = FormField(_Levels)
    unless = FormField(_Levels)
    action = SelectField("What happens", choices=choices(labels.ACTIONS), default="block")
    tolerance = fraction(
        "Tolerance, for Block",
        default=DEFAULT_TOLERANCE,
        description="A message less than this far above a level is held for you instead.",
    )


def completed_sentence(blanks: MultiDict[str, str]) -> RuleForm:
    """The advanced form, filled in to say what the sentence says."""
    fields = MultiDict(blanks)
    for name in TOPICS.get(blanks.get("about", ""), ()):
        fields[f"levels-{name}"] = str(_TOPIC_LEVEL)
    return RuleForm(formdata=fields)


def rule_from(data: Data, old: Rule | None) -> Rule:
    main = _group(data.get("levels", {}), AllOf if data.get("combine") == "all" else AnyOf)
    unless = _group(data.get("unless", {}), AnyOf)
    parts = [*main, *_group(data.get("also", {}), AnyOf), *map(Not, unless)]
    when = parts[0] if len(parts) == 1 else AllOf(tuple(parts))
    tolerance = (data["tolerance"] or 0.0) if data["action"] == "block" else 0.0
    return replace(
        old or Rule(), when=when, action=data["action"], tolerance=tolerance, who=who_from(data)
    )


def rule_data(rule: Rule) -> Data:
    """The fields for a rule. One from a policy file may say more than they can."""
    data = who_data(rule.who) | {"action": rule.action, "tolerance": rule.tolerance}
    when = rule.when
    is_compound = isinstance(when, AllOf) and any(not isinstance(p, Level) for p in when.parts)
    for part in when.parts if isinstance(when, AllOf) and is_compound else (when,):
        if isinstance(part, Not):
            data["unless"] = _levels(part.part)
        elif "levels" in data:
            data["also"] = _levels(part)
        else:
            data["levels"] = _levels(part)
            data["combine"] = "all" if isinstance(part, AllOf) else "any"
    return data


def _group(levels: Data, joint: type[AnyOf] | type[AllOf]) -> list[Condition]:
    """No condition, or one."""
    given = [Level(name, levels[name]) for name in SCORE_NAMES if levels.get(name) is not None]
    return [joint(tuple(given))] if len(given) > 1 else list(given)


def _levels(condition: Condition) -> dict[str, float]:
    parts = condition.parts if isinstance(condition, AnyOf | AllOf) else (condition,)
    return {part.category: part.minimum for part in parts if isinstance(part, Level)}


class _Switch(wtforms.Form):
    on = BooleanField()
    level = fraction("Threshold", required=True)


SwitchesForm = type("Switches", (Form,), {name: FormField(_Switch) for name in SWITCHED_CLASSES})


def switches_form(rules: Mapping[int, Rule]) -> Form:
    shown = {name: switch_rule(rules, name) for name in SWITCHED_CLASSES}
    data = {name: {"on": not r.paused, "level": threshold_of(r)} for name, r in shown.items()}
    return SwitchesForm(data=data)
