"""Turns a wall's rows into a Policy, once for each version and worker."""

import threading
from dataclasses import dataclass, replace
from itertools import filterfalse

from cachetools import LRUCache

from fwsite.engine.bans import BanRule
from fwsite.engine.policy import Policy, Rule, WordSet, list_size
from fwsite.engine.presets import house_rules
from fwsite.models.members import Member
from fwsite.models.rules import ban_rules_of, rules_of
from fwsite.models.site import site_filters
from fwsite.models.words import allowed_words, words_of

# Room for two lists of 10,000 words, or for hundreds of ordinary ones.
_MAX_CACHED_WORDS = 22_000
# Anything larger is counted as this, or it and the site's list would evict each other forever.
_MAX_ENTRY_WORDS = _MAX_CACHED_WORDS // 2
_LIST_OVERHEAD = 20


@dataclass(frozen=True)
class Filters:
    """A wall's, or the site's, which has words only."""

    version: int
    size: int
    words: WordSet
    rules: tuple[Rule, ...]
    ban_rules: tuple[BanRule, ...]


_cache = LRUCache[int | None, Filters](_MAX_CACHED_WORDS, getsizeof=lambda filters: filters.size)
_cache_lock, _compiling = threading.Lock(), threading.Lock()


def filters_of(owner: Member) -> Filters:
    site_words()  # first, or threads would queue for this list, each with another in its hands
    filters, off = _filters(owner.id, owner.policy_version), site_filters().attributes_off

    def rests(rule: Rule | BanRule) -> bool:
        """A rule about a detail that no profile has here would catch everybody or nobody."""
        return any(test.name in off for test in rule.who.attributes)

    return replace(
        filters,
        rules=tuple(filterfalse(rests, filters.rules)),
        ban_rules=tuple(filterfalse(rests, filters.ban_rules)),
    )


def site_words() -> WordSet:
    return _filters(None, site_filters().words_version).words


def policy_of(owner: Member, own: Filters) -> Policy:
    return Policy(
        words=own.words,
        rules=own.rules,
        site_words=site_words(),
        house_rules=house_rules(site_filters().house_rules or {}),
        topic=owner.topic,
        risky_links=owner.risky_links,
        pictures=owner.pictures,
    )


def _filters(owner_id: int | None, version: int) -> Filters:
    if cached := _cached(owner_id, version):
        return cached
    with _compiling:  # one list at a time, so that memory never passes the budget
        return _cached(owner_id, version) or _compile(owner_id, version)


def _cached(owner_id: int | None, version: int) -> Filters | None:
    with _cache_lock:
        filters = _cache.get(owner_id)
    return filters if filters and filters.version == version else None


def _compile(owner_id: int | None, version: int) -> Filters:
    words, allowed = words_of(owner_id), [row.word for row in allowed_words(owner_id)]
    size = min(list_size([*(w.word for w in words), *allowed]) + _LIST_OVERHEAD, _MAX_ENTRY_WORDS)
    with _cache_lock:
        _cache.pop(owner_id, None)
        _cache.get(None)  # every message needs the site's list, so it is the last to go
        while _cache.currsize + size > _MAX_CACHED_WORDS:
            _cache.popitem()
    rules = tuple(rules_of(owner_id).values()) if owner_id else ()
    ban_rules = tuple(ban_rules_of(owner_id).values()) if owner_id else ()
    filters = Filters(version, size, WordSet(words, allowed), rules, ban_rules)
    with _cache_lock:
        _cache[owner_id] = filters
    return filters
