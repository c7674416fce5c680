"""Turns a wall's rows into a Policy, once for each version and worker."""

import threading
from dataclasses import dataclass

from cachetools import LRUCache, cached

from fwsite.engine.bans import BanRule
from fwsite.engine.policy import Policy, Rule, WordSet
from fwsite.models.members import Member
from fwsite.models.rules import ban_rules_of, rules_of
from fwsite.models.site import site
from fwsite.models.words import allowed_words, words_of

# The cache's budget is in words; a wall costs this many beside its own.
_CACHED_WORDS = 25_000
_WALL_OVERHEAD = 50


@dataclass(frozen=True)
class WallFilters:
    words: WordSet
    rules: tuple[Rule, ...]
    ban_rules: tuple[BanRule, ...]

    @property
    def asks_about_relationships(self) -> bool:
        rules: tuple[Rule | BanRule, ...] = (*self.rules, *self.ban_rules)
        return any(rule.who.relationships and not rule.paused for rule in rules)


def filters_of(owner: Member) -> WallFilters:
    return _compile(owner.id, owner.policy_version)


def policy_of(owner: Member) -> Policy:
    own = filters_of(owner)
    return Policy(
        own.words,
        own.rules,
        owner.topic,
        owner.risky_links,
        owner.pictures,
        site_words=site_words(),
    )


def site_words() -> WordSet:
    return _compile_site_words(site().words_version)


@cached(
    LRUCache(_CACHED_WORDS, getsizeof=lambda filters: len(filters.words) + _WALL_OVERHEAD),
    condition=threading.Condition(),
)
def _compile(owner_id: int, _version: int) -> WallFilters:
    return WallFilters(
        WordSet(words_of(owner_id), [allowed.word for allowed in allowed_words(owner_id)]),
        tuple(rules_of(owner_id).values()),
        tuple(ban_rules_of(owner_id).values()),
    )


@cached(LRUCache(maxsize=1), condition=threading.Condition())
def _compile_site_words(_version: int) -> WordSet:
    return WordSet(words_of(None))
