"""Find the web addresses in a message."""

import re
from dataclasses import dataclass

from fwsite.files.hosts import link_host
from fwsite.screening.links.bare_names import is_meant_as_address

_START = re.compile(r"https?://|(?<![a-z0-9_@./-])www\.", re.IGNORECASE | re.ASCII)
# Latin, Greek and Cyrillic: the alphabets in which one name can pass for another.
_LETTER = r"[0-9A-Za-zÀ-ÖØ-öø-ɏͰ-ԯḀ-ỿ]"
# A name with dots in it that is no part of a mail address, a file's path or a longer word.
_BARE_NAME = re.compile(
    rf"(?<!{_LETTER})(?<![@/\\])(?<!{_LETTER}[._-])"
    rf"(?:{_LETTER}++(?:-++{_LETTER}++)*+\.)+{_LETTER}++(?!@|[._]{_LETTER})"
)
# An address ends at a space, a quotation mark, a control or direction mark, an emoji or
# East Asian punctuation.
_ENDINGS = (
    r"\s<>\"`\0-\x1f\x7f-\x9f«»“”„\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff"
    r"、。「」『』【】（），！？；\u2600-\u27bf\U0001f000-\U0001faff"
)
# A host also ends at punctuation: "www.a.example,www.b.example" is two links.
_USER_AND_HOST = re.compile(
    rf"(?:[^{_ENDINGS}/?#\\,]{{0,256}}@)?(?:\[[0-9a-fA-F:.]+\])?[^{_ENDINGS}/?#\\,;'’…!|*(){{}}\[\]]*"
)
_BRACKET_OR_ENDING = re.compile(rf"[{_ENDINGS}(){{}}\[\]]|,(?=https?://)")
_PORT = re.compile(r":\d{2,5}(?=/)")
_OPENERS = {")": "(", "]": "[", "}": "{"}
_SENTENCE_PUNCTUATION = ".,;:!?'*~|‘’…([{"


@dataclass(frozen=True)
class Link:
    """An http or https address, and where it stands in the text."""

    url: str
    start: int
    end: int


def find_links(text: str) -> list[Link]:
    links: list[Link] = []
    position = 0
    for link in _announced_links(text):
        links += [*_bare_links(text[: link.start], position), link]
        position = link.end
    return links + _bare_links(text, position)


def _bare_links(text: str, position: int) -> list[Link]:
    """Those such as dog.com/rex, with neither a scheme nor "www."."""
    links = []
    while "." in text and (name := _BARE_NAME.search(text, position)):
        position = name.end()
        if port := _PORT.match(text, position):
            position = port.end()
        end = _end_of_path(text, position) if text.startswith("/", position) else position
        written = text[name.start() : end].rstrip(_SENTENCE_PUNCTUATION)
        if is_meant_as_address(name[0], written):
            links.append(Link(f"https://{written}", name.start(), name.start() + len(written)))
        position = end
    return links


def _announced_links(text: str) -> list[Link]:
    links = []
    position = 0
    while found := _START.search(text, position):
        position = _end_of_address(text, found.end())
        written = text[found.start() : position].rstrip(_SENTENCE_PUNCTUATION)
        if url := _as_url(written):
            links.append(Link(url, found.start(), found.start() + len(written)))
    return links


def _end_of_address(text: str, start: int) -> int:
    host = _USER_AND_HOST.match(text, start)
    end = host.end() if host else start
    return _end_of_path(text, end) if text.startswith(("/", "?", "#", "\\"), end) else end


def _end_of_path(text: str, start: int) -> int:
    # A closing bracket belongs to the address only if the address opened it.
    unclosed = dict.fromkeys(_OPENERS.values(), 0)
    for mark in _BRACKET_OR_ENDING.finditer(text, start):
        if mark[0] in unclosed:
            unclosed[mark[0]] += 1
        elif mark[0] in _OPENERS and unclosed[_OPENERS[mark[0]]]:
            unclosed[_OPENERS[mark[0]]] -= 1
        else:
            return mark.start()
    return len(text)


def _as_url(written: str) -> str | None:
    scheme, separator, rest = written.partition("://")
    if separator and scheme.lower() in ("http", "https"):
        url = f"{scheme.lower()}://{rest}"
        return url if link_host(url) else None
    url = f"https://{written}"
    return url if link_host(url).count(".") >= 2 else None
