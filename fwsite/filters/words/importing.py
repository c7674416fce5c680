"""Imports a word list or a policy file after a preview."""

from dataclasses import dataclass

from fwsite.engine import rule_json
from fwsite.engine.bans import BanRule
from fwsite.engine.policy import Rule
from fwsite.engine.who import username
from fwsite.files.entries import WordEntry, WordList
from fwsite.files.word_formats.questions import Answer
from fwsite.files.word_lists import read_word_list
from fwsite.filters.rules.books import BAN_RULES, RULES
from fwsite.filters.words.editing import WordListEditor, categorised
from fwsite.models.members import unknown_usernames
from fwsite.models.words import changing_policy


@dataclass(frozen=True)
class ImportPlan:
    source: WordList
    new: list[WordEntry]
    # None where the file has no such key, or the list is the site's.
    rules: tuple[Rule, ...] | None
    ban_rules: tuple[BanRule, ...] | None

    @property
    def applying_to_nobody(self) -> list[WordEntry]:
        """Those for chosen members, none of whom is on this site."""
        chosen = [(e, set(map(username, e.only_for))) for e in self.new if e.only_for is not None]
        unknown = set(unknown_usernames({name for _, names in chosen for name in names}))
        return [entry for entry, names in chosen if unknown.issuperset(names)]

    @property
    def already_listed(self) -> list[WordEntry]:
        new = {entry.word for entry in self.new}
        return [entry for entry in self.source.entries if entry.word not in new]


def plan_import(editor: WordListEditor, data: bytes, answer: Answer | None = None) -> ImportPlan:
    source = read_word_list(data, answer)
    policy = (source.policy or {}) if editor.owner_id is not None else {}
    return ImportPlan(
        source,
        editor.new_among(source.entries),
        rule_json.read_rules(policy) if "rules" in policy else None,
        rule_json.read_ban_rules(policy) if "ban_rules" in policy else None,
    )


def carry_out(editor: WordListEditor, plan: ImportPlan, with_rules: str) -> int:
    """`with_rules` is "replace", "add" or "skip". Returns the number of words added."""
    entries = [categorised(entry) for entry in plan.new]
    with changing_policy(editor.owner_id):
        added = editor.insert_new(entries)
        editor.log("import site words", count=added)
        if editor.owner_id is not None:
            editor.insert_allowed(plan.source.allowed)
            if plan.rules is not None and with_rules != "skip":
                RULES.take(editor.owner_id, plan.rules, with_rules == "replace")
            if plan.ban_rules is not None and with_rules != "skip":
                BAN_RULES.take(editor.owner_id, plan.ban_rules, with_rules == "replace")
    return added
