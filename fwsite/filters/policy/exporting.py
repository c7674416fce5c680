"""Writes a wall's policy file, or the site's words."""

import json
from typing import Any

from fwsite.engine import rule_json
from fwsite.files.entries import WordEntry
from fwsite.files.word_lists import entry_to_json
from fwsite.filters.rules.books import BAN_RULES, RULES
from fwsite.models.words import allowed_words, words_of


def entries_of(owner_id: int | None) -> list[WordEntry]:
    return [
        WordEntry(
            w.word, w.category, w.action, w.exact, w.expires_at, w.only_for, applies_to=w.applies_to
        )
        for w in words_of(owner_id)
    ]


def policy_document(owner_id: int | None) -> dict[str, Any]:
    document = {"fwsite_policy": 1, "words": [entry_to_json(e) for e in entries_of(owner_id)]}
    if owner_id is None:
        return document
    rules = RULES.of(owner_id).values()
    return document | {
        "allowed": [allowed.word for allowed in allowed_words(owner_id)],
        "rules": [rule_json.rule_to_json(rule) for rule in rules],
        "switches": [number for number, rule in enumerate(rules, 1) if rule.is_switch],
        "ban_rules": [rule_json.ban_rule_to_json(r) for r in BAN_RULES.of(owner_id).values()],
    }


def policy_file(owner_id: int | None) -> str:
    """An item a line: readable, and small enough that a full list imports again."""
    sections = []
    for key, value in policy_document(owner_id).items():
        if isinstance(value, list):
            items = ",".join(f"\n  {json.dumps(item, ensure_ascii=False)}" for item in value)
            value = f"[{items}]"
        sections.append(f'"{key}": {value}')
    return "{" + ",\n ".join(sections) + "}\n"
