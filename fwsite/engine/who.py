"""The "who" of a rule, and the author that it is tested against."""

from collections.abc import Mapping
from dataclasses import dataclass, field

RELATIONSHIP_TYPES = ("friend", "family", "classmate", "colleague")
ANY_TYPE = "any"
MAX_DEPTH = 3
UNCONNECTED = MAX_DEPTH + 1
TEXT_ATTRIBUTES = ("gender", "course", "religion", "politics")
SENSITIVE_ATTRIBUTES = ("religion", "politics")  # off until the admin switches them on
ATTRIBUTES = ("age", *TEXT_ATTRIBUTES)
WHEN_UNKNOWN = ("apply", "skip", "hold")


@dataclass(frozen=True)
class Relation:
    """How the owner reaches the author. A trust of None is withheld, and meets every bound."""

    depth: int
    trust: float | None


NO_RELATION = Relation(UNCONNECTED, 0.0)


@dataclass(frozen=True)
class Author:
    name: str = ""
    is_owner: bool = False
    attributes: Mapping[str, int | str] = field(default_factory=dict)
    relations: Mapping[str, Relation] = field(default_factory=dict)


@dataclass(frozen=True)
class AttributeTest:
    name: str
    test: str  # "below" or "at_least" for age; "is" or "is_not" for the others
    value: int | str

    def passes(self, author: Author) -> bool | None:
        actual = author.attributes.get(self.name)
        if actual is None:
            return None
        if self.name == "age":
            return (int(actual) < int(self.value)) == (self.test == "below")
        return (_comparable(actual) == _comparable(self.value)) == (self.test == "is")


@dataclass(frozen=True)
class RelationshipTest:
    type: str = ANY_TYPE
    min_depth: int = 1
    max_depth: int = UNCONNECTED
    trust_below: float | None = None
    trust_at_least: float | None = None

    @property
    def depth_to_search(self) -> int:
        """Whoever is further away than this fares like somebody who is not connected."""
        if self.max_depth < UNCONNECTED:
            return self.max_depth
        if self.trust_below is None and self.trust_at_least is None:
            return self.min_depth - 1
        return MAX_DEPTH

    def passes(self, author: Author) -> bool:
        relation = author.relations.get(self.type, NO_RELATION)
        if not self.min_depth <= relation.depth <= self.max_depth:
            return False
        if relation.trust is None:
            return True
        if self.trust_below is not None and relation.trust >= self.trust_below:
            return False
        return self.trust_at_least is None or relation.trust >= self.trust_at_least


@dataclass(frozen=True)
class Who:
    attributes: tuple[AttributeTest, ...] = ()
    relationships: tuple[RelationshipTest, ...] = ()
    members: tuple[str, ...] = ()
    unknown: str = "apply"

    @property
    def names_somebody(self) -> bool:
        narrowing = [test for test in self.relationships if test != RelationshipTest()]
        return bool(self.members or self.attributes or narrowing)

    def covers(self, author: Author) -> bool | None:
        """Whether every test passes. None: an attribute is unknown and the owner asked to hold."""
        if self.members and author.name not in self.members:
            return False
        results = [test.passes(author) for test in self.attributes]
        if False in results or not all(test.passes(author) for test in self.relationships):
            return False
        if None in results:
            return {"apply": True, "skip": False, "hold": None}[self.unknown]
        return True


EVERYONE = Who()


def username(typed: str) -> str:
    """A member's name as it is stored, from how people write it: " @Ann"."""
    return typed.strip().lower().lstrip("@ ")


def _comparable(value: int | str) -> list[str]:
    return str(value).casefold().split()
