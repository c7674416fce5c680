"""Take an address apart as a browser does, by the WHATWG URL standard."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from publicsuffixlist import PublicSuffixList

from fwsite.files.hosts import is_ip_address, parse_url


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
    parts = parse_url(url)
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


def is_public_suffix(host: str) -> bool:
    """Such as co.uk or s3.amazonaws.com."""
    return _suffixes(only_icann=False).is_public(host)


def has_real_ending(host: str) -> bool:
    """Whether the last label is a top-level domain, or the one that is kept for examples."""
    known = _suffixes(only_icann=True).publicsuffix(host, accept_unknown=False)
    return known is not None or host.endswith(".example")


@cache
def _suffixes(*, only_icann: bool) -> PublicSuffixList:
    return PublicSuffixList(only_icann=only_icann)
