"""Spell a host as a browser does, so that a list's entry and a link can be compared."""

import re

import ada_url

_HAS_SCHEME = re.compile(r"https?:|[a-z][a-z0-9+-]*:(?!\d+(?:[/?#]|$))", re.IGNORECASE)
_IP_ADDRESS = re.compile(r"\d+\.\d+\.\d+\.\d+|\[.*\]")
_BLANKS = "".join(map(chr, range(0x21)))
_MAX_HOST_LENGTH = 1024  # DNS allows 253; this only bounds the work


def link_host(url: str) -> str:
    """The host that a browser would visit, in lower-case ASCII, or "" if there is none."""
    parts = parse_url(url)
    return parts.hostname.rstrip(".") if parts else ""


def is_ip_address(host: str) -> bool:
    return _IP_ADDRESS.fullmatch(host) is not None


def parse_url(url: str) -> ada_url.URL | None:
    url = re.sub("[\t\r\n]", "", url.strip(_BLANKS))
    try:
        parts = ada_url.URL(url if _HAS_SCHEME.match(url) else f"http://{url}")
    except ValueError:
        return None
    is_web = parts.protocol in ("http:", "https:")
    return parts if is_web and 0 < len(parts.hostname.strip(".")) <= _MAX_HOST_LENGTH else None
