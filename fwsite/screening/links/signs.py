"""Plain signs that an address is built to deceive, each with a sentence for the reader."""

import re
from collections.abc import Iterator
from contextlib import suppress

import regex

from fwsite.matching import fold

from .address import Address
from .reputation import BRANDS, COINED_BRANDS, LURES, is_institution, is_known_site

# Chinese, Japanese and Korean names mix with Latin letters honestly. These alphabets do not.
_ALPHABETS = [
    regex.compile(rf"\p{{{name}}}")
    for name in ("Latin", "Cyrillic", "Greek", "Armenian", "Georgian", "Cherokee", "Hebrew")
]
_SAME_SHAPE = str.maketrans("01i35", "olles")
_GENERIC_SUFFIXES = ("com", "net", "org")
_LIBRARY_PROXY = re.compile(r"\.(?:ez|lib)?proxy\d*\.")
_MIN_LENGTH_FOR_TYPOS = 6


def warning_signs(address: Address) -> list[str]:
    signs = []
    if address.user:
        signs.append(f"What stands before the @ is not the site: the link goes to {address.host}.")
    if address.is_ip:
        signs.append("It goes to a bare IP address, not to a named site.")
    elif not (is_known_site(address) or is_institution(address)):
        signs += _disguises(address)
    return signs


def _disguises(address: Address) -> Iterator[str]:
    owned = address.host.removesuffix(f".{address.suffix}")
    labels = [_as_displayed(label) for label in owned.split(".")]
    if any(_mixes_alphabets(label) for label in labels):
        yield "Its name mixes letters from different alphabets, a trick to look like another site."
    elif address.suffix in _GENERIC_SUFFIXES and _passes_for_latin(labels[-1]):
        yield "Its name is written in another alphabet, with letters that pass for Latin ones."
    if brand := _imitated_brand(labels):
        yield f"Its name looks like “{brand}” but is spelt differently."
    elif brand := _borrowed_brand(address, owned):
        yield f"It uses the name “{brand}”, but the site is really {address.domain}."


def _as_displayed(label: str) -> str:
    if label.startswith("xn--"):
        with suppress(UnicodeError):
            return label[4:].encode().decode("punycode")
    return label


def _mixes_alphabets(label: str) -> bool:
    return not label.isascii() and any(
        sum(bool(alphabet.search(word)) for alphabet in _ALPHABETS) > 1 for word in label.split("-")
    )


def _in_latin(word: str) -> str:
    # Folding respects a word in one alphabet. A Latin letter in front makes it a mixed one.
    return word if word.isascii() else fold(f"x{word}").text[1:]


def _passes_for_latin(label: str) -> bool:
    # Only the letters that are exact twins: most Russian words have a rough Latin double.
    return len(label) >= 4 and re.fullmatch("[асԁеһіјӏорԛѕԝху]+|[αικνορυχ]+", label) is not None


def _shape(word: str) -> str:
    return _in_latin(word).replace("rn", "m").replace("vv", "w").translate(_SAME_SHAPE)


_BRANDS_BY_SHAPE = {_shape(brand): brand for brand in BRANDS}


def _imitated_brand(labels: list[str]) -> str | None:
    words = [word for label in labels for word in label.split("-")]
    for word in words:
        brand = _BRANDS_BY_SHAPE.get(_shape(word))
        # "stearn" and "dh1" are too short, or too like real names, to go by their shape.
        if brand and word != brand and (len(brand) > 5 or not word.isalpha() or not word.isascii()):
            return brand
    host = ".".join(labels)
    shaped = ".".join(map(_shape, words))
    for shape, brand in _BRANDS_BY_SHAPE.items():
        if len(brand) >= _MIN_LENGTH_FOR_TYPOS and brand not in host:
            if brand in COINED_BRANDS and shape in shaped and LURES.search(host):
                return brand
            if any(_is_typo(word, brand) for word in words):
                return brand
    return None


def _is_typo(word: str, brand: str) -> bool:
    """A letter doubled or two swapped; in a long name also one added, dropped or changed."""
    if abs(len(word) - len(brand)) > 1 or word[:1] != brand[0]:
        return False
    at = next(
        (i for i, pair in enumerate(zip(word, brand, strict=False)) if len(set(pair)) > 1), None
    )
    if at is None:  # one is the start of the other
        return word == brand + brand[-1]
    doubled = word == brand[:at] + brand[at - 1] + brand[at:]
    swapped = word == brand[:at] + brand[at : at + 2][::-1] + brand[at + 2 :]
    edited = word[at + 1 :] in (brand[at:], brand[at + 1 :]) or word[at:] == brand[at + 1 :]
    return doubled or swapped or (edited and len(brand) >= 8 and brand in COINED_BRANDS)


def _borrowed_brand(address: Address, owned: str) -> str | None:
    # A project's pages are named after its GitHub account, and proxies after what they fetch.
    if address.suffix == "github.io" and address.name in BRANDS:
        return None
    if _LIBRARY_PROXY.search(owned) and not LURES.search(owned):
        return None
    words = re.split(r"[._-]", owned)
    for brand in sorted(brand for brand in BRANDS if brand in owned):
        lured = LURES.search(owned.replace(brand, ".")) is not None
        coined = brand in COINED_BRANDS
        as_whole_address = re.search(rf"(?<![a-z]){brand}[.-](?:com?|net|org)(?![a-z])", owned)
        as_word = brand in words or any(LURES.fullmatch(word.replace(brand, "")) for word in words)
        if as_whole_address or (lured and (coined or as_word)):
            return brand
        if coined and brand in words and not _is_campus_tenant(address, brand):
            return brand
    return None


def _is_campus_tenant(address: Address, brand: str) -> bool:
    """Universities name their own installation after the product: github.uni.example."""
    products = ("github", "sharepoint", "office365", "onedrive", "gmail")
    return brand in products and address.subdomain == brand and not LURES.search(address.name)
