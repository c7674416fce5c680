"""Rules and ban rules as JSON: the form they have in policy files and in the database."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, replace
from typing import Any, TypeVar

from fwsite.engine import bans
from fwsite.engine.bans import BanRule, BlockedShare, EarlierBans
from fwsite.engine.conditions import ALWAYS, AllOf, AnyOf, Condition, Level, Not
from fwsite.engine.policy import MAX_RULES, Rule
from fwsite.engine.presets import likely_switches
from fwsite.engine.who import (
    ANY_TYPE,
    ATTRIBUTES,
    EVERYONE,
    RELATIONSHIP_TYPES,
    UNCONNECTED,
    WHEN_UNKNOWN,
    AttributeTest,
    RelationshipTest,
    Who,
    username,
)
from fwsite.vocabulary import ACTIONS, SCORE_NAMES

MAX_NESTING = 8
MAX_LEVELS = 50
MAX_TESTS = 10
MAX_NAMED_MEMBERS = 200
MAX_TEXT = 60
MAX_AGE = 120

Json = dict[str, Any]
T = TypeVar("T")


class RuleError(ValueError):
    """A rule that cannot be read. The text says which and why."""


def read_rules(document: Mapping[str, Any]) -> tuple[Rule, ...]:
    rules = _numbered(document, "rules", "Rule", MAX_RULES, rule_from_json)
    is_numbered = "switches" in document
    switches = _items(document, "switches", MAX_RULES) if is_numbered else likely_switches(rules)
    return tuple(replace(rule, is_switch=n in switches) for n, rule in enumerate(rules, 1))


def read_ban_rules(document: Mapping[str, Any]) -> tuple[BanRule, ...]:
    return _numbered(document, "ban_rules", "Ban rule", bans.MAX_BAN_RULES, ban_rule_from_json)


def rule_from_json(raw: object) -> Rule:
    data = _object(raw, "a rule", ("when", "action", "tolerance", "who", "paused"))
    return Rule(
        when=_condition(data["when"], 1, []) if "when" in data else ALWAYS,
        action=_choice(data, "action", ACTIONS, "block"),
        tolerance=_fraction(data, "tolerance", 0.0),
        who=_who(data.get("who", {})),
        paused=_flag(data, "paused"),
    )


def rule_to_json(rule: Rule) -> Json:
    data = {"when": _condition_json(rule.when), "action": rule.action, "tolerance": rule.tolerance}
    return data | _who_and_pause_json(rule)


def ban_rule_from_json(raw: object) -> BanRule:
    data = _object(raw, "a ban rule", ("blocked_share", "earlier_bans", "hours", "who", "paused"))
    share = earlier = None
    if "blocked_share" in data:
        keys = ("above", "min_attempts", "days", "scope")
        part = _object(data["blocked_share"], "“blocked_share”", keys)
        attempts = _whole(part, "min_attempts", bans.MAX_COUNT)
        share = BlockedShare(_fraction(part, "above"), attempts, *_window(part))
    if "earlier_bans" in data:
        part = _object(data["earlier_bans"], "“earlier_bans”", ("at_least", "days", "scope"))
        earlier = EarlierBans(_whole(part, "at_least", bans.MAX_COUNT), *_window(part))
    hours = _whole(data, "hours", bans.MAX_BAN_HOURS) if "hours" in data else None
    who = _who(data.get("who", {}))
    if share is None and earlier is None and not who.names_somebody:
        raise RuleError("it needs “blocked_share”, “earlier_bans” or “who”")
    if who.unknown == "hold":
        raise RuleError("“unknown” must be apply or skip")
    return BanRule(share, earlier, hours, who, _flag(data, "paused"))


def ban_rule_to_json(rule: BanRule) -> Json:
    parts = {"blocked_share": rule.blocked_share, "earlier_bans": rule.earlier_bans}
    data = {key: asdict(part) for key, part in parts.items() if part is not None}
    return data | {"hours": rule.hours} | _who_and_pause_json(rule)


def _who_and_pause_json(rule: Rule | BanRule) -> Json:
    data: Json = {"paused": True} if rule.paused else {}
    if rule.who != EVERYONE:
        data["who"] = {key: value for key, value in asdict(rule.who).items() if value}
    return data


def _condition_json(condition: Condition) -> Json:
    match condition:
        case Level(category, minimum):
            return {"class": category, "min": minimum}
        case AnyOf(parts):
            return {"any": [_condition_json(part) for part in parts]}
        case AllOf(parts):
            return {"all": [_condition_json(part) for part in parts]}
        case Not(part):
            return {"not": _condition_json(part)}


def _condition(raw: object, depth: int, seen: list[object]) -> Condition:
    seen.append(raw)
    if depth > MAX_NESTING or len(seen) > MAX_LEVELS:
        raise RuleError(f"“when” may have {MAX_LEVELS} parts, nested {MAX_NESTING} deep")
    data = _object(raw, "a condition", ("class", "min", "any", "all", "not"))
    if data.keys() == {"class", "min"}:
        return Level(_choice(data, "class", SCORE_NAMES), _fraction(data, "min"))
    if data.keys() == {"not"}:
        return Not(_condition(data["not"], depth + 1, seen))
    if data.keys() == {"all"} or (data.keys() == {"any"} and data["any"]):
        (key,) = data
        parts = tuple(_condition(p, depth + 1, seen) for p in _items(data, key, MAX_LEVELS))
        return AllOf(parts) if key == "all" else AnyOf(parts)
    raise RuleError("a condition has “class” with “min”, or one of “any”, “all” and “not”")


def _who(raw: object) -> Who:
    data = _object(raw, "“who”", ("attributes", "relationships", "members", "unknown"))
    names = _items(data, "members", MAX_NAMED_MEMBERS)
    return Who(
        tuple(_attribute(item) for item in _items(data, "attributes", MAX_TESTS)),
        tuple(_relationship(item) for item in _items(data, "relationships", MAX_TESTS)),
        tuple(_username(name) for name in names),
        _choice(data, "unknown", WHEN_UNKNOWN, "apply"),
    )


def _username(raw: object) -> str:
    return _text(username(raw) if isinstance(raw, str) else raw, "a member's name")


def _attribute(raw: object) -> AttributeTest:
    data = _object(raw, "an attribute test", ("name", "test", "value"))
    name = _choice(data, "name", ATTRIBUTES)
    if name == "age":
        test = _choice(data, "test", ("below", "at_least"))
        return AttributeTest(name, test, _whole(data, "value", MAX_AGE))
    test = _choice(data, "test", ("is", "is_not"))
    return AttributeTest(name, test, _text(data.get("value"), "“value”"))


def _relationship(raw: object) -> RelationshipTest:
    keys = ("type", "min_depth", "max_depth", "trust_below", "trust_at_least")
    data = {"min_depth": 1, "max_depth": UNCONNECTED} | _object(raw, "a relationship test", keys)
    test = RelationshipTest(
        _choice(data, "type", (ANY_TYPE, *RELATIONSHIP_TYPES), ANY_TYPE),
        _whole(data, "min_depth", UNCONNECTED),
        _whole(data, "max_depth", UNCONNECTED),
        _fraction(data, "trust_below") if "trust_below" in data else None,
        _fraction(data, "trust_at_least") if "trust_at_least" in data else None,
    )
    if test.min_depth > test.max_depth:
        raise RuleError("“min_depth” is greater than “max_depth”")
    return test


def _window(data: Json) -> tuple[int, str]:
    return _whole(data, "days", bans.MAX_WINDOW_DAYS), _choice(data, "scope", bans.SCOPES, "wall")


def _numbered(
    document: Mapping[str, Any], key: str, label: str, limit: int, read: Callable[[object], T]
) -> tuple[T, ...]:
    results = []
    for number, item in enumerate(_items(document, key, limit), start=1):
        try:
            results.append(read(item))
        except RuleError as error:
            raise RuleError(f"{label} {number}: {error}.") from None
    return tuple(results)


def _object(raw: object, what: str, keys: Collection[str]) -> Json:
    if not isinstance(raw, Mapping):
        raise RuleError(f"{what} must be an object in braces")
    # A misspelt key would silently widen the rule.
    if unknown := [key for key in raw if key not in keys]:
        raise RuleError(f"{what} has no key {unknown[0][:MAX_TEXT]!a}; use {', '.join(keys)}")
    return {key: value for key, value in raw.items() if value is not None}


def _items(data: Mapping[str, Any], key: str, limit: int) -> list[Any]:
    value = [] if data.get(key) is None else data[key]
    if not isinstance(value, list | tuple) or len(value) > limit:
        raise RuleError(f"“{key}” must be a list of at most {limit}")
    return list(value)


def _choice(data: Json, key: str, choices: tuple[str, ...], default: str | None = None) -> str:
    value = data.get(key, default)
    if not isinstance(value, str) or value.strip().lower() not in choices:
        raise RuleError(f"“{key}” must be one of {', '.join(choices)}")
    return value.strip().lower()


def _fraction(data: Json, key: str, default: float | None = None) -> float:
    value = data.get(key, default)
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise RuleError(f"“{key}” must be a number from 0 to 1")
    return float(value)


def _whole(data: Json, key: str, highest: int) -> int:
    value = data.get(key)
    if isinstance(value, bool) or not isinstance(value, int) or not 1 <= value <= highest:
        raise RuleError(f"“{key}” must be a whole number from 1 to {highest}")
    return value


def _flag(data: Json, key: str) -> bool:
    value = data.get(key, False)
    if not isinstance(value, bool):
        raise RuleError(f"“{key}” must be true or false")
    return value


def _text(value: object, what: str) -> str:
    text = " ".join(value.split()) if isinstance(value, str) else ""
    if not 0 < len(text) <= MAX_TEXT or any(c == "\0" or "\ud800" <= c <= "\udfff" for c in text):
        raise RuleError(f"{what} must be text of 1 to {MAX_TEXT} characters")
    return text
