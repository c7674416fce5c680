"""Ready-made sets of rules, one rule for each class."""

from dataclasses import dataclass

from fwsite.engine.conditions import Level
from fwsite.engine.policy import Rule
from fwsite.engine.who import EVERYONE
from fwsite.vocabulary import ABUSE_CLASSES

DEFAULT_THRESHOLD = 0.8
DEFAULT_TOLERANCE = 0.1


@dataclass(frozen=True)
class Preset:
    summary: str
    rules: tuple[Rule, ...]


def class_of(rule: Rule) -> str | None:
    """The class of a rule that tests one class for everybody."""
    return rule.when.category if isinstance(rule.when, Level) and rule.who == EVERYONE else None


def _blocking(threshold: float, tolerance: float, paused: bool = False) -> tuple[Rule, ...]:
    return tuple(
        Rule(Level(name, threshold), "block", tolerance, paused=paused) for name in ABUSE_CLASSES
    )


_REWRITE_ACTIONS = {"hate": "shuffle", "violence": "null"}

PRESETS = {
    "off": Preset(
        "No class is filtered.", _blocking(DEFAULT_THRESHOLD, DEFAULT_TOLERANCE, paused=True)
    ),
    "relaxed": Preset("Stops only the clearest cases, from 0.9.", _blocking(0.9, 0.05)),
    "balanced": Preset(
        "Stops the five classes from 0.8. You review the close calls.",
        _blocking(DEFAULT_THRESHOLD, DEFAULT_TOLERANCE),
    ),
    "strict": Preset("Stops more, from 0.5, and is wrong more often.", _blocking(0.5, 0.1)),
    "rewrite": Preset(
        "Blocks vulgar, offensive and sex, shuffles hate, and puts “null” for violence.",
        tuple(
            Rule(Level(name, DEFAULT_THRESHOLD), _REWRITE_ACTIONS.get(name, "block"))
            for name in ABUSE_CLASSES
        ),
    ),
}
