"""The switch and threshold for each class, and the presets that set them all.

A switch owns the rules of its class that are stored with `is_switch`, and never touches another.
It has one such rule, unless an import has added more.
"""

from collections.abc import Mapping
from dataclasses import replace

from fwsite.engine.conditions import Level
from fwsite.engine.policy import Rule
from fwsite.engine.presets import DEFAULT_THRESHOLD, DEFAULT_TOLERANCE, PRESETS, class_of, switch
from fwsite.filters.rules.books import RULES
from fwsite.models.rules import delete_rules, replace_rule, rules_of
from fwsite.models.words import changing_policy


def switch_rule(rules: Mapping[int, Rule], name: str) -> Rule:
    """What the class's switch shows: the strictest rule that it owns."""
    off = replace(switch(name, DEFAULT_THRESHOLD, "block", DEFAULT_TOLERANCE), paused=True)
    owned = [rules[rule_id] for rule_id in _owned(rules, name)]
    return min(owned, key=lambda rule: (rule.paused, threshold_of(rule)), default=off)


def threshold_of(rule: Rule) -> float:
    return rule.when.minimum if isinstance(rule.when, Level) else DEFAULT_THRESHOLD


def preset_in_use(rules: Mapping[int, Rule]) -> str | None:
    active = {rule for rule in rules.values() if rule.is_switch and not rule.paused}
    return next((name for name, preset in PRESETS.items() if active == set(preset.rules)), None)


def apply_preset(owner_id: int, preset: str) -> None:
    with changing_policy(owner_id):
        rules = rules_of(owner_id)
        for rule_id, rule in rules.items():
            if preset == "off" and rule.is_switch:
                replace_rule(rule_id, replace(rule, paused=True))
        for rule in PRESETS[preset].rules:
            _set_switch(owner_id, rules, rule)


def set_thresholds(owner_id: int, wanted: Mapping[str, tuple[bool, float]]) -> None:
    """Set each named class's switch and threshold. Its action stays."""
    with changing_policy(owner_id):
        rules = rules_of(owner_id)
        for name, (is_on, threshold) in wanted.items():
            if is_on or _owned(rules, name):
                changed = replace(with_threshold(rules, name, threshold), paused=not is_on)
                _set_switch(owner_id, rules, changed)


def with_threshold(rules: Mapping[int, Rule], name: str, threshold: float) -> Rule:
    return replace(switch_rule(rules, name), when=Level(name, threshold))


def _owned(rules: Mapping[int, Rule], name: str | None) -> list[int]:
    return [key for key, rule in rules.items() if rule.is_switch and class_of(rule) == name]


def _set_switch(owner_id: int, rules: Mapping[int, Rule], rule: Rule) -> None:
    if owned := _owned(rules, class_of(rule)):
        replace_rule(owned[0], rule)
        delete_rules(owned[1:])
    else:
        RULES.take(owner_id, [rule])
