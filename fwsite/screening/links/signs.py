"""Plain signs that an address is built to deceive, each with a sentence for the reader."""

import re
from collections.abc import Iterator

import regex

from fwsite.screening.links.address import Address, as_displayed
from fwsite.screening.links.reputation import (
    BRANDS,
    COINED_BRANDS,
    LURES,
    is_institution,
    is_known_site,
    known_site_within,
)
from fwsite.text.folding import fold

# Chinese, Japanese and Korean names mix with Latin letters honestly. These alphabets do not.
_ALPHABETS = [
    regex.compile(rf"\p{{{name}}}")
    for name in ("Latin", "Cyrillic", "Greek", "Armenian", "Georgian", "Cherokee", "Hebrew")
]
_SAME_SHAPE = str.maketrans("01i35", "olles")
_GENERIC_SUFFIXES = ("com", "net", "org")
_LIBRARY_PROXY = re.compile(r"\.(?:ez|lib)?proxy\d*\.")
_UNIVERSITY_NAME = re.compile(r"[\w-]+\.(?:edu|ac\.[a-z]{2})(?![\w-])")
_MIN_LENGTH_FOR_TYPOS = 6
# Short names are a letter away from many honest words. These are imitated enough to risk that.
_OFTEN_IMITATED = ("amazon", "apple", "google", "netflix", "paypal", "youtube")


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
    labels = as_displayed(owned).split(".")
    if any(_mixes_alphabets(label) for label in labels):
        yield "Its name mixes letters from different alphabets, a trick to look like another site."
    elif address.suffix in _GENERIC_SUFFIXES and _passes_for_latin(labels[-1]):
        yield "Its name is written in another alphabet, with letters that pass for Latin ones."
    if brand := _imitated_brand(labels):
        yield f"Its name looks like “{brand}” but is spelt differently."
    elif brand := _borrowed_brand(address, owned):
        yield f"It uses the name “{brand}”, but the site is really {address.domain}."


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
    pairs = enumerate(zip(word, brand, strict=False))
    at = next((index for index, (typed, meant) in pairs if typed != meant), None)
    if at is None:  # one is the start of the other
        return word == brand + brand[-1]
    doubled = word == brand[:at] + brand[at - 1] + brand[at:]
    swapped = word == brand[:at] + brand[at : at + 2][::-1] + brand[at + 2 :]
    edited = word[at + 1 :] in (brand[at:], brand[at + 1 :]) or word[at:] == brand[at + 1 :]
    distinctive = brand in _OFTEN_IMITATED or (brand in COINED_BRANDS and len(brand) >= 8)
    return doubled or swapped or (edited and distinctive)


def _borrowed_brand(address: Address, owned: str) -> str | None:
    # A project's pages are named after its GitHub account, and proxies after what they fetch.
    if address.suffix == "github.io" and address.name in BRANDS:
        return None
    if _LIBRARY_PROXY.search(owned) and not LURES.search(owned):
        return None
    brands = sorted(brand for brand in BRANDS if brand in owned)
    brand = next((brand for brand in brands if _poses_as(brand, address, owned)), None)
    return brand or known_site_within(address.subdomain) or _university_within(address)


def _poses_as(brand: str, address: Address, owned: str) -> bool:
    if re.search(rf"(?<![a-z]){brand}[.-](?:com?|net|org)(?![a-z])", owned):
        return True
    words = re.split(r"[._-]", owned)
    if LURES.search(owned.replace(brand, ".")):
        glued_to_lure = any(
            brand in word and LURES.fullmatch(word.replace(brand, "")) for word in words
        )
        # Short names turn up inside other words: "thebay".
        return brand in words or glued_to_lure or (brand in COINED_BRANDS and len(brand) > 4)
    if brand in COINED_BRANDS:
        return brand in words and not _is_campus_installation(brand, address)
    return brand in _OFTEN_IMITATED and brand in address.subdomain.split(".")


def _is_campus_installation(brand: str, address: Address) -> bool:
    """Universities name their own installation after the product: github.uio.no."""
    products = ("github", "sharepoint", "office365", "onedrive", "gmail")
    return brand in products and address.subdomain == brand and len(address.suffix) == 2


def _university_within(address: Address) -> str | None:
    # Under a country's suffix, "edu" is often a town's or a ministry's own label for its schools.
    if len(address.suffix.rpartition(".")[2]) == 2:
        return None
    found = _UNIVERSITY_NAME.search(address.subdomain.removeprefix("www."))
    return found[0] if found else None
