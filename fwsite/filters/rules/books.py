"""Changes to a wall's filtering rules and ban rules."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from fwsite.engine.bans import MAX_BAN_RULES, BanRule
from fwsite.engine.policy import MAX_RULES, Rule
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
