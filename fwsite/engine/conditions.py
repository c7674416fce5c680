"""The "what" of a rule: and, or and not over "this class is at least that level"."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

Scores = Mapping[str, float]


@dataclass(frozen=True)
class Level:
    category: str
    minimum: float


@dataclass(frozen=True)
class AnyOf:
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class AllOf:
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class Not:
    part: "Condition"


Condition = Level | AnyOf | AllOf | Not
ALWAYS = AllOf(())


def holds(condition: Condition, scores: Scores) -> bool:
    match condition:
        case Level(category, minimum):
            return scores[category] >= minimum
        case AnyOf(parts):
            return any(holds(part, scores) for part in parts)
        case AllOf(parts):
            return all(holds(part, scores) for part in parts)
        case Not(part):
            return not holds(part, scores)


def holds_clearly(
    condition: Condition, scores: Scores, tolerance: float, wanted: bool = True
) -> bool:
    """Whether it comes out as `wanted` even without the scores that are close to their level."""
    match condition:
        case Level(category, minimum):
            lead = scores[category] - minimum if wanted else minimum - scores[category]
            room = 1 - minimum if wanted else minimum
            # Rounded, so that 0.9 passes 0.8 by 0.1 and not by 0.0999...
            return round(lead, 9) >= tolerance_within(room, tolerance)
        case AnyOf(parts) | AllOf(parts):
            results = [holds_clearly(part, scores, tolerance, wanted) for part in parts]
            one_is_enough = isinstance(condition, AnyOf) == wanted
            return any(results) if one_is_enough else all(results)
        case Not(part):
            return holds_clearly(part, scores, tolerance, not wanted)


def tolerance_within(room: float, tolerance: float) -> float:
    """A tolerance that takes all the room beyond a level could never be passed: it gets half."""
    return tolerance if tolerance < round(room, 9) else round(room / 2, 9)


def levels_behind(condition: Condition, scores: Scores, wanted: bool = True) -> Iterator[Level]:
    """The levels that were reached, and so make the condition come out as `wanted`."""
    if holds(condition, scores) != wanted:
        return
    match condition:
        case Level():
            if wanted:
                yield condition
        case AnyOf(parts) | AllOf(parts):
            for part in parts:
                yield from levels_behind(part, scores, wanted)
        case Not(part):
            yield from levels_behind(part, scores, not wanted)
