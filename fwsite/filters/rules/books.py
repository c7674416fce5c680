"""Changes to a wall's filtering rules and ban rules."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from fwsite.engine.bans import MAX_BAN_RULES, BanRule
from fwsite.engine.conditions import Level
from fwsite.engine.policy import MAX_RULES, Rule
from fwsite.engine.presets import DEFAULT_THRESHOLD, DEFAULT_TOLERANCE, PRESETS, class_of
from fwsite.filters.words.editing import ListError
from fwsite.models.rules import add_rules, ban_rules_of, delete_rules, replace_rule, rules_of
from fwsite.models.words import changing_policy

R = TypeVar("R", Rule, BanRule)


@dataclass(frozen=True)
class RuleBook(Generic[R]):
    name: str
    limit: int
    of: Callable[[int], dict[int, R]]

    def save(self, owner_id: int, rule: R, rule_id: int | None = None) -> None:
        with changing_policy(owner_id):
            if rule_id is None:
                self.take(owner_id, [rule])
            else:
                replace_rule(rule_id, rule)

    def delete(self, owner_id: int, rule_id: int) -> None:
        with changing_policy(owner_id):
            delete_rules(self.of(owner_id).keys() & {rule_id})

    def take(self, owner_id: int, rules: Iterable[R], replacing: bool = False) -> None:
        """Add the rules that the wall lacks. Call inside `changing_policy`."""
        if replacing:
            delete_rules(self.of(owner_id))
        present = self.of(owner_id).values()
        new = [rule for rule in rules if rule not in present]
        if len(present) + len(new) > self.limit:
            raise ListError(f"A wall has at most {self.limit} {self.name}. Delete one first.")
        add_rules(owner_id, new)


RULES = RuleBook("rules", MAX_RULES, rules_of)
BAN_RULES = RuleBook("ban rules", MAX_BAN_RULES, ban_rules_of)


def class_rules(rules: Mapping[int, Rule]) -> dict[str, int]:
    """For each class, the rule that its switch, the presets and the assistant steer."""
    return {name: key for key, rule in reversed(list(rules.items())) if (name := class_of(rule))}


def preset_in_use(rules: Mapping[int, Rule]) -> str | None:
    active = {rules[key] for key in class_rules(rules).values() if not rules[key].paused}
    for name, preset in PRESETS.items():
        if active == {rule for rule in preset.rules if not rule.paused}:
            return name
    return None


def apply_preset(owner_id: int, preset: str) -> None:
    with changing_policy(owner_id):
        rules = rules_of(owner_id)
        if preset == "off":
            for rule_id in class_rules(rules).values():
                replace_rule(rule_id, replace(rules[rule_id], paused=True))
        for rule in PRESETS[preset].rules:
            _put_class_rule(owner_id, rules, rule)


def set_thresholds(owner_id: int, wanted: Mapping[str, tuple[bool, float]]) -> None:
    """Set each named class's switch and threshold. Its action stays."""
    with changing_policy(owner_id):
        rules = rules_of(owner_id)
        for name, (is_on, threshold) in wanted.items():
            if is_on or name in class_rules(rules):
                changed = replace(with_threshold(rules, name, threshold), paused=not is_on)
                _put_class_rule(owner_id, rules, changed)


def with_threshold(rules: Mapping[int, Rule], name: str, threshold: float) -> Rule:
    rule = rules.get(class_rules(rules).get(name, 0), Rule(tolerance=DEFAULT_TOLERANCE))
    if threshold + rule.tolerance >= 1:  # no score could pass it by that much
        rule = replace(rule, tolerance=round((1 - threshold) / 2, 3))
    return replace(rule, when=Level(name, threshold))


def threshold_of(rule: Rule | None) -> float:
    return rule.when.minimum if rule and isinstance(rule.when, Level) else DEFAULT_THRESHOLD


def _put_class_rule(owner_id: int, rules: Mapping[int, Rule], rule: Rule) -> None:
    if rule_id := class_rules(rules).get(str(class_of(rule))):
        replace_rule(rule_id, rule)
    else:
        RULES.take(owner_id, [rule])
