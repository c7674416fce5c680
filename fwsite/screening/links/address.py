"""Take an address apart as a browser does, by the WHATWG URL standard."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import ada_url
from publicsuffixlist import PublicSuffixList

_HAS_SCHEME = re.compile(r"https?:|[a-z][a-z0-9+-]*:(?!\d+(?:[/?#]|$))", re.IGNORECASE)
_IP_ADDRESS = re.compile(r"\d+\.\d+\.\d+\.\d+|\[.*\]")
_BLANKS = "".join(map(chr, range(0x21)))
_MAX_HOST_LENGTH = 1024  # DNS allows 253; this only bounds the work


@dataclass(frozen=True)
class Address:
    secure: bool
    user: str
    host: str
    port: str
    path: str
    query: str
    # Of "a.dog.co.uk": "dog.co.uk". Of "dog.github.io": itself, as anyone can get such a name.
    domain: str
    # The name bought from a registrar: "dog.co.uk" and "github.io".
    bought_domain: str

    @property
    def is_ip(self) -> bool:
        return is_ip_address(self.host)

    @property
    def name(self) -> str:
        return self.domain.partition(".")[0]

    @property
    def suffix(self) -> str:
        return self.domain.partition(".")[2]

    @property
    def subdomain(self) -> str:
        return self.host.removesuffix(self.domain).rstrip(".")


def parse_address(url: str) -> Address | None:
    """None unless `url` is an http or https address. Without a scheme it is taken as http."""
    parts = _parse(url)
    if parts is None:
        return None
    host = parts.hostname.rstrip(".")
    named = not is_ip_address(host)
    return Address(
        secure=parts.protocol == "https:",
        user=":".join(filter(None, (parts.username, parts.password))),
        host=host,
        port=parts.port,
        path=parts.pathname,
        query=parts.search + parts.hash,
        domain=(named and _suffixes(only_icann=False).privatesuffix(host)) or host,
        bought_domain=(named and _suffixes(only_icann=True).privatesuffix(host)) or host,
    )


def link_host(url: str) -> str:
    """The host that a browser would visit, in lower-case ASCII, or "" if there is none."""
    parts = _parse(url)
    return parts.hostname.rstrip(".") if parts else ""


def host_and_parents(host: str) -> list[str]:
    """The list entries that would cover `host`, the most specific first."""
    host = host.lower().rstrip(".")
    if is_ip_address(host):
        return [host]
    labels = host.split(".") if host else []
    return [".".join(labels[start:]) for start in range(len(labels))]


def as_displayed(host: str) -> str:
    """Turn punycode back into the letters that a reader sees."""
    labels = host.split(".")
    for index, label in enumerate(labels):
        if label.startswith("xn--"):
            with suppress(UnicodeError):
                labels[index] = label[4:].encode().decode("punycode")
    return ".".join(labels)


def is_ip_address(host: str) -> bool:
    return _IP_ADDRESS.fullmatch(host) is not None


def has_real_ending(host: str) -> bool:
    """Whether the last label is a top-level domain, or the one that is kept for examples."""
    known = _suffixes(only_icann=True).publicsuffix(host, accept_unknown=False)
    return known is not None or host.endswith(".example")


def _parse(url: str) -> ada_url.URL | None:
    url = re.sub("[\t\r\n]", "", url.strip(_BLANKS))
    try:
        parts = ada_url.URL(url if _HAS_SCHEME.match(url) else f"http://{url}")
    except ValueError:
        return None
    is_web = parts.protocol in ("http:", "https:")
    return parts if is_web and 0 < len(parts.hostname.strip(".")) <= _MAX_HOST_LENGTH else None


@cache
def _suffixes(*, only_icann: bool) -> PublicSuffixList:
    return PublicSuffixList(only_icann=only_icann)
