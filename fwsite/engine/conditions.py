"""The "what" of a rule: and, or and not over "this class is at least that level"."""

import math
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


def margin(condition: Condition, scores: Scores) -> float:
    """How far the scores would have to move to make the condition false."""
    match condition:
        case Level(category, minimum):
            # Rounded, so that 0.9 passes 0.8 by 0.1 and not by 0.0999...
            return round(scores[category] - minimum, 9)
        case AnyOf(parts):
            return max((margin(part, scores) for part in parts), default=-math.inf)
        case AllOf(parts):
            return min((margin(part, scores) for part in parts), default=math.inf)
        case Not(part):
            return -margin(part, scores)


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
