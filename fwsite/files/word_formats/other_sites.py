"""The filters of Mastodon, Bluesky and Discord, and lists of objects with `match`.

Each reader yields the fields of our entries, and notes what has no counterpart here.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fwsite.files.entries import CATEGORY_NAMES, ListBuilder, read_flag
from fwsite.files.errors import FileError, quoted
from fwsite.files.tables import column_name
from fwsite.matching.filters import MAX_WORD_LENGTH, MAX_WORDS
from fwsite.text.scripts import UNSPACED

Fields = dict[str, Any]
Reader = Callable[[Fields, ListBuilder], Iterator[Fields]]

_DISCORD_KEYWORD_RULE = 1
_DISCORD_ALERT = 2
_TAG_CATEGORIES = CATEGORY_NAMES | dict.fromkeys(("racial", "religious", "lgbtq"), "hate")


def reader_for(item: object) -> Reader | None:
    """Tell an object's format by its keys."""
    if not isinstance(item, dict) or "word" in item:
        return None
    if item.keys() & {"keywords_attributes", "keywords", "phrase"}:
        return _mastodon_filter
    if item.keys() & {"trigger_type", "trigger_metadata"}:
        return _discord_rule
    if item.keys() >= {"value", "targets"}:
        return _bluesky_word
    if "$type" in item:
        return _bluesky_preference
    return _match_object if "match" in item else None


def list_at(holder: Mapping[str, Any], key: str) -> list[Any]:
    items = [] if holder.get(key) is None else holder[key]
    if not isinstance(items, list):
        raise FileError(f"“{key}” has to be a list, in square brackets.")
    if len(items) > MAX_WORDS:
        raise FileError(f"“{key}” is too long: a wall can have {MAX_WORDS:,}.")
    return items


def _mastodon_filter(group: Fields, builder: ListBuilder) -> Iterator[Fields]:
    keywords = list_at(group, "keywords_attributes") or list_at(group, "keywords")
    action = group.get("action", group.get("filter_action"))
    if "phrase" in group:  # the first version of the API has one keyword a filter
        keywords = [{"keyword": group["phrase"], "whole_word": group.get("whole_word")}]
    if action is None and "irreversible" in group:
        action = "hide" if read_flag(group["irreversible"]) else "warn"
    for item in keywords:
        keyword = item if isinstance(item, dict) else {"keyword": item}
        word, whole = keyword.get("keyword"), keyword.get("whole_word")
        if isinstance(word, str) and whole is not None and not read_flag(whole):
            word = _inside_words(word.strip(), builder)
        yield {
            "word": word,
            "action": action,
            "expires_at": group.get("expire_at", group.get("expires_at")),
            "category": CATEGORY_NAMES.get(column_name(str(group.get("title")))),
        }


def _inside_words(word: str, builder: ListBuilder) -> str:
    """Give wildcards to a keyword that Mastodon matches inside longer words."""
    if not 1 < len(word) <= MAX_WORD_LENGTH - 2:
        return word
    start, end = (
        "*" if edge.isalnum() and not UNSPACED.match(edge) else "" for edge in (word[0], word[-1])
    )
    if start or end:
        builder.note(
            "Keywords that are not “whole word” got a * at each end, to match inside words."
        )
    return start + word + end


def _bluesky_preference(preference: Fields, builder: ListBuilder) -> Iterator[Fields]:
    if str(preference["$type"]).endswith("#mutedWordsPref"):
        for item in list_at(preference, "items"):
            yield from _bluesky_word(item if isinstance(item, dict) else {"value": item}, builder)


def _bluesky_word(muted: Fields, builder: ListBuilder) -> Iterator[Fields]:
    word = muted.get("value")
    if isinstance(word, str) and list_at(muted, "targets") == ["tag"]:
        word = "#" + word.removeprefix("#")
    if muted.get("actorTarget") == "exclude-following":
        builder.note("“Exclude users you follow” was ignored: these filters apply to everyone.")
    yield {"word": word, "expires_at": muted.get("expiresAt")}


def _discord_rule(rule: Fields, builder: ListBuilder) -> Iterator[Fields]:
    name, trigger = quoted(rule.get("name", "")), rule.get("trigger_metadata")
    is_about_keywords = rule.get("trigger_type", _DISCORD_KEYWORD_RULE) == _DISCORD_KEYWORD_RULE
    if not (is_about_keywords and isinstance(trigger, dict)):
        builder.note(f"The rule {name} was skipped: it is not a rule about keywords in messages.")
        return
    if rule.get("enabled") is False:
        builder.note(f"The rule {name} was skipped: it is switched off.")
        return
    if trigger.get("regex_patterns"):
        builder.note(f"The regular expressions of the rule {name} were skipped.")
    if rule.get("exempt_roles") or rule.get("exempt_channels"):
        builder.note("Exempt roles and channels were ignored: these filters apply to everyone.")
    for phrase in list_at(trigger, "allow_list"):
        if builder.can_use(phrase):
            builder.allow(phrase)
    kinds = [action.get("type") for action in list_at(rule, "actions") if isinstance(action, dict)]
    only_alerts = bool(kinds) and all(kind == _DISCORD_ALERT for kind in kinds)
    for keyword in list_at(trigger, "keyword_filter"):  # its * at either end is the same as ours
        yield {"word": keyword, "action": "notify" if only_alerts else "block"}


def _match_object(item: Fields, builder: ListBuilder) -> Iterator[Fields]:
    if not isinstance(item["match"], str):
        raise ValueError("“match” has to be text.")
    categories = (_TAG_CATEGORIES.get(str(tag)) for tag in list_at(item, "tags"))
    category = next(filter(None, categories), None)
    if item.get("exceptions"):
        builder.note("Exceptions were ignored: these filters match whole words only.")
    for alternative in filter(str.strip, item["match"].split("|")):
        # Its * repeats the letter before, and stretched letters are matched anyway.
        yield {"word": alternative.replace("*", ""), "category": category}
