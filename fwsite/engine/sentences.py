"""Says a rule back as one plain sentence."""

from collections.abc import Sequence

from fwsite.engine.bans import BanRule
from fwsite.engine.conditions import ALWAYS, AllOf, AnyOf, Condition, Level, Not, tolerance_within
from fwsite.engine.policy import Rule
from fwsite.engine.who import ANY_TYPE, UNCONNECTED, AttributeTest, RelationshipTest, Who

ATTRIBUTE_NAMES = {
    "age": "age",
    "gender": "gender",
    "course": "course",
    "religion": "religious view",
    "politics": "political view",
}
_OPENINGS = {
    "block": "Block messages",
    "hold": "Hold messages",
    "notify": "Publish and notify me of messages",
    "warn": "Put a content warning on messages",
    "mask": "Mask the flagged words in messages",
    "null": "Put “null” for the flagged words in messages",
    "shuffle": "Shuffle the flagged words in messages",
    "strip": "Strip the flagged words from messages",
}
_PLURALS = {
    ANY_TYPE: "friends",
    "friend": "friends",
    "family": "family",
    "classmate": "classmates",
    "colleague": "colleagues",
}
_IF_UNKNOWN = {
    "apply": "also if their profile does not say",
    "skip": "but not if their profile does not say",
    "hold": "held if their profile does not say",
}
_PLACES = {"wall": "on my wall", "site": "across the site"}


def describe_rule(rule: Rule) -> str:
    sentence = f"{_OPENINGS[rule.action]} from {_who(rule.who)}"
    if rule.when == ALWAYS:
        return f"{sentence}, whatever they say."
    sentence += f", when they are rated {_condition(rule.when)}"
    tolerance = rule.tolerance
    if isinstance(rule.when, Level):
        tolerance = tolerance_within(1 - rule.when.minimum, tolerance)
    if rule.action == "block" and tolerance:
        sentence += f", but hold close calls (within {tolerance:g}) for my review"
    return sentence + "."


def describe_ban_rule(rule: BanRule) -> str:
    causes = []
    if share := rule.blocked_share:
        causes.append(
            f"more than {share.above * 100:g}% of at least {_count(share.min_attempts, 'attempt')} "
            f"{_PLACES[share.scope]} were blocked in {_count(share.days, 'day')}"
        )
    if earlier := rule.earlier_bans:
        causes.append(
            f"they were banned at least {_count(earlier.at_least, 'time')} "
            f"{_PLACES[earlier.scope]} in {_count(earlier.days, 'day')}"
        )
    when = " and ".join(causes) or "they try to write on my wall"
    return f"Ban {_who(rule.who)} {_duration(rule.hours)}, when {when}."


def _duration(hours: int | None) -> str:
    if hours is None:
        return "until I lift it"
    if hours > 24 and hours % 24 == 0:
        return f"for {hours // 24} days"
    return f"for {_count(hours, 'hour')}"


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}" + ("" if number == 1 else "s")


def _condition(condition: Condition, nested: bool = False) -> str:
    match condition:
        case Level(category, minimum):
            return f"{'not neutral' if category == 'nonneutral' else category} above {minimum:g}"
        case Not(Level() as level):
            return _condition(level).replace(" above ", " below ")
        case Not(part):
            return f"not {_condition(part, nested=True)}"
        case AnyOf(parts) | AllOf(parts):
            joint = " or " if isinstance(condition, AnyOf) else " and "
            words = joint.join(_condition(part, nested=True) for part in parts) or "anything"
            return f"({words})" if nested and len(parts) > 1 else words


def _who(who: Who) -> str:
    groups = [_list(who.members, "or")] if who.members else []
    groups += [_relationship(test) for test in who.relationships]
    words = " who are also ".join(groups) or "anyone"
    if who.attributes:
        tests = _list([_attribute(test) for test in who.attributes], "and")
        words += f" {tests} ({_IF_UNKNOWN[who.unknown]})"
    return words


def _attribute(test: AttributeTest) -> str:
    if test.name == "age":
        return (
            f"younger than {test.value}" if test.test == "below" else f"aged {test.value} or more"
        )
    verb = "is" if test.test == "is" else "is not"
    return f"whose {ATTRIBUTE_NAMES[test.name]} {verb} “{test.value}”"


def _relationship(test: RelationshipTest) -> str:
    noun = _PLURALS[test.type]
    circles = [f"my {noun}", f"{noun} of {noun}", f"{noun} of {noun} of {noun}"]
    if test.max_depth < UNCONNECTED:
        words = _list(circles[test.min_depth - 1 : test.max_depth], "and")
    elif test.min_depth > 1:
        words = f"anyone but {_list(circles[: test.min_depth - 1], 'and')}"
    else:
        words = "anyone"
    if test.type == ANY_TYPE and (test.min_depth, test.max_depth) != (1, UNCONNECTED):
        words += " (of any type)"
    bounds = []
    if test.trust_at_least is not None:
        bounds.append(f"at least {test.trust_at_least:g}")
    if test.trust_below is not None:
        bounds.append(f"less than {test.trust_below:g}")
    return f"{words} whom I trust {' and '.join(bounds)}" if bounds else words


def _list(items: Sequence[str], joint: str) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {joint} {items[-1]}"
