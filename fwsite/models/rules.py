"""Filtering rules and ban rules, stored in their policy-file form."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sqlalchemy import JSON, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.engine import rule_json
from fwsite.engine.bans import BanRule
from fwsite.engine.policy import Rule
from fwsite.engine.presets import SWITCHED_CLASSES, class_of
from fwsite.models.base import NEVER_REUSE_IDS, Base, Id, MemberId, db

FILTERING, BANNING = "filter", "ban"


class StoredRule(Base):
    __tablename__ = "rules"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    owner_id: Mapped[MemberId] = mapped_column(index=True)
    kind: Mapped[str]
    definition: Mapped[dict[str, Any]] = mapped_column(JSON)
    is_switch: Mapped[bool] = mapped_column(default=False)

    def store(self, rule: Rule | BanRule) -> None:
        if isinstance(rule, Rule):
            self.kind, self.definition = FILTERING, rule_json.rule_to_json(rule)
            self.is_switch = rule.is_switch and class_of(rule) in SWITCHED_CLASSES
        else:
            self.kind, self.definition = BANNING, rule_json.ban_rule_to_json(rule)
        self.read()  # a rule that could not be read back would close the wall

    def read(self) -> Rule | BanRule:
        if self.kind == BANNING:
            return rule_json.ban_rule_from_json(self.definition)
        return replace(rule_json.rule_from_json(self.definition), is_switch=self.is_switch)


def rules_of(owner_id: int) -> dict[int, Rule]:
    return _read(owner_id, FILTERING)


def ban_rules_of(owner_id: int) -> dict[int, BanRule]:
    return _read(owner_id, BANNING)


def add_rules(owner_id: int, rules: Iterable[Rule | BanRule]) -> None:
    for rule in rules:
        stored = StoredRule(owner_id=owner_id)
        stored.store(rule)
        db.session.add(stored)


def replace_rule(rule_id: int, rule: Rule | BanRule) -> None:
    db.session.get_one(StoredRule, rule_id).store(rule)


def delete_rules(rule_ids: Iterable[int]) -> None:
    db.session.execute(delete(StoredRule).where(StoredRule.id.in_(list(rule_ids))))


def _read(owner_id: int, kind: str) -> dict[int, Any]:
    query = select(StoredRule).filter_by(owner_id=owner_id, kind=kind).order_by(StoredRule.id)
    return {stored.id: stored.read() for stored in db.session.scalars(query)}
