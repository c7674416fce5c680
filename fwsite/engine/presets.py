"""Ready-made sets of rules, one rule for each class."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from fwsite.engine.conditions import Level
from fwsite.engine.policy import Rule
from fwsite.engine.who import EVERYONE
from fwsite.vocabulary import ABUSE_CLASSES

SWITCHED_CLASSES = (*ABUSE_CLASSES, "political")
DEFAULT_THRESHOLD = 0.8
DEFAULT_TOLERANCE = 0.1
USUAL_HOUSE_RULES = {"violence": 0.9, "offensive": 0.9, "hate": 0.9}


@dataclass(frozen=True)
class Preset:
    summary: str
    rules: tuple[Rule, ...]


def class_of(rule: Rule) -> str | None:
    """The class of a rule that a switch could show: one that tests one class for everybody."""
    return rule.when.category if isinstance(rule.when, Level) and rule.who == EVERYONE else None


def _blocking(threshold: float, tolerance: float) -> tuple[Rule, ...]:
    return tuple(switch(name, threshold, "block", tolerance) for name in ABUSE_CLASSES)


def switch(name: str, threshold: float, action: str, tolerance: float) -> Rule:
    return Rule(Level(name, threshold), action, tolerance, is_switch=True)


_REWRITES = {"hate": "shuffle", "violence": "null"}

PRESETS = {
    "off": Preset("Every switch is off.", ()),
    "relaxed": Preset("Stops only the clearest cases, from 0.9.", _blocking(0.9, 0.05)),
    "balanced": Preset(
        "Stops the five classes from 0.8. You review the close calls.",
        _blocking(DEFAULT_THRESHOLD, DEFAULT_TOLERANCE),
    ),
    "strict": Preset("Stops more, from 0.5, and is wrong more often.", _blocking(0.5, 0.1)),
    "rewrite": Preset(
        "Blocks vulgar, offensive and sex, shuffles hate, and puts “null” for violence.",
        tuple(switch(c, DEFAULT_THRESHOLD, _REWRITES.get(c, "block"), 0) for c in ABUSE_CLASSES),
    ),
}


def likely_switches(rules: Sequence[Rule]) -> list[int]:
    """For a policy file that does not number its switches. An export has one for each class."""
    first: dict[str | None, Rule] = {class_of(rule): rule for rule in reversed(rules)}
    known = [replace(rule, is_switch=False) for p in PRESETS.values() for rule in p.rules]
    if first.keys() >= set(ABUSE_CLASSES):
        known += [first[name] for name in ABUSE_CLASSES]
        known += [
            rule for name, rule in first.items() if (name, rule.action) == ("political", "block")
        ]
    return [
        n
        for n, rule in enumerate(rules, 1)
        if rule in known or replace(rule, paused=False) in known
    ]


def house_rules(thresholds: Mapping[str, float]) -> tuple[Rule, ...]:
    return tuple(Rule(Level(name, threshold)) for name, threshold in thresholds.items())
