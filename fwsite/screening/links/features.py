"""Turn an address into the numbers that the link model weighs."""

import math
import re
import zlib
from collections.abc import Iterator
from urllib.parse import unquote

from fwsite.screening.links.address import Address, as_displayed
from fwsite.screening.links.reputation import BRANDS, LURES

# Raise this with any change here, and rebuild the model.
FEATURES_VERSION = 1
SLOTS = 1 << 18

_MAX_PART_LENGTH = 400
_BRAND = re.compile("|".join(sorted(BRANDS)))
_MAILBOX = re.compile(r"[\w.+-]{1,64}@[\w-]+\.[\w.-]+")
_FACT_WEIGHT = 0.25


def features(address: Address) -> dict[int, float]:
    """Each feature's slot and value. Every group has the same length, however long its text."""
    host = as_displayed(address.host)[-_MAX_PART_LENGTH:]
    # That an address carries a mailbox is telling. Whose it is, is not.
    path, query = (
        _MAILBOX.sub("x@x", unquote(part[:_MAX_PART_LENGTH]))
        for part in (address.path, address.query)
    )
    groups = {
        "host": (set(_pieces(f"^{host}$")), 1.0),
        "path": (set(_pieces(f"{path.lower()}$")), 1.0),
        "word": (set(re.findall(r"[a-z]{2,}", f"{host} {path}".lower())), 0.5),
        "query": (set(re.findall(r"[a-z]{2,}|@", query.lower())), 0.5),
    }
    values: dict[int, float] = {}
    for group, (members, weight) in groups.items():
        for member in members:
            values[_slot(f"{group} {member}")] = weight / math.sqrt(len(members))
    for fact in _facts(address, path, query):
        values[_slot(fact)] = _FACT_WEIGHT
    return values


def _slot(feature: str) -> int:
    return zlib.crc32(feature.encode(errors="replace")) % SLOTS


def _pieces(text: str) -> Iterator[str]:
    text = re.sub(r"\d", "0", text)
    return (text[at : at + size] for size in (2, 3, 4, 5) for at in range(len(text) - size + 1))


def _facts(address: Address, path: str, query: str) -> Iterator[str]:
    owned = as_displayed(address.host.removesuffix(address.bought_domain.partition(".")[2]))
    first_label = address.host.partition(".")[0]
    host_kind = "www" if first_label == "www" else "sub" if owned.count(".") > 1 else "bare"
    last_step = path.rpartition("/")[2]
    ending = last_step.rpartition(".")[2].lower()[:5] if "." in last_step else bool(last_step)
    depth = min(path.rstrip("/").count("/"), 5)
    yield f"suffix {address.suffix}"
    yield f"shared host {address.domain != address.bought_domain} {depth > 0}"
    yield f"start {address.secure} {host_kind} {depth > 0}"
    yield f"depth {host_kind} {depth}"
    yield f"ending {ending} {bool(query)}"
    yield f"ending {ending} {host_kind}"
    yield f"ending {ending} {depth}"
    yield f"port {bool(address.port)}"
    counts = {
        "labels": owned.count("."),
        "host length": len(owned) // 6,
        "host hyphens": owned.count("-"),
        "host digits": len(re.findall(r"\d", owned)),
        "host consonants": len(re.findall(r"[b-df-hj-np-tv-xz]{4}", owned)),
        "host lures": len(LURES.findall(owned)),
        "path length": len(path) // 12,
        "path lures": len(LURES.findall(path.lower())),
        "path brands": len(_BRAND.findall(path.lower())),
        "path dots": path.count("."),
        "path hashes": len(re.findall(r"[0-9a-f]{20,}", path)),
        "short steps": sum(0 < len(step) <= 3 for step in path.split("/")),
        "slug words": len(re.findall(r"[A-Za-z]{2}[-_+ ][A-Za-z]{2}", last_step or path)),
        "query length": len(query) // 30,
        "mailboxes": len(re.findall(r"\w@\w", path + query)),
    }
    for name, count in counts.items():
        yield from (f"{name} at least {step}" for step in (1, 2, 3, 4, 6, 9) if count >= step)
