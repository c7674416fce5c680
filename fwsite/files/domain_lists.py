"""Read the domains that an admin allows or denies: one typed in, or a whole file."""

import io
import re

from fwsite.files.errors import quoted, reading
from fwsite.files.hosts import is_ip_address, link_host
from fwsite.files.tables import check_size, decode_text

MAX_DOMAIN_FILE_BYTES = 10 * 1024 * 1024
MAX_DOMAINS = 300_000

_LABEL = r"[a-z0-9_-]{1,63}"
_DOMAIN = re.compile(rf"(?:{_LABEL}\.)*{_LABEL}")
# Already as a browser would spell it, which spares nearly every line of a list the URL parser.
_PLAIN_DOMAIN = re.compile(rf"(?:{_LABEL}\.)+[a-z]{{2,63}}")
_MAX_DOMAIN_LENGTH = 253
_COMMENT = re.compile(r"#.*|(?:^[\"']?|(?<=\s))(?://|!).*|^;.*|^\[adblock.*", re.IGNORECASE)
_SEPARATORS = re.compile(r"[\s,;\"'\ufeff\u200b\x1a]+")
_PAST_THE_HOST = re.compile(r"(?<=://)([^\s/]*)/(?:(?![,;]https?://)\S)*")
_ADBLOCK_RULE = re.compile(r"\|\|([^/^]+)\^")
_ADDRESS = re.compile(r"0|\d+(\.\d+){3}|[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:.]*(%\w+)?")
_THIS_MACHINE = re.compile(r"localhost[46]?(\.localdomain[46]?)?|local|broadcasthost|ip6-[a-z]+")
_HEADING = re.compile(r"(domain|host|site|website|url|address)(name)?s?|sep=", re.IGNORECASE)


def clean_domain(raw: str) -> str:
    """Reduce a domain or a pasted address to the form that `link_host` gives."""
    typed = raw.strip()
    if len(typed) <= _MAX_DOMAIN_LENGTH and _PLAIN_DOMAIN.fullmatch(typed):
        return typed
    if not typed:
        raise ValueError("Type a domain, such as dog.example.")
    host = link_host(typed.removeprefix("*").removeprefix("."))
    if is_ip_address(host):
        # A browser reads "42" as the address 0.0.0.42. In a list it is a mistake.
        well_formed = host in typed.lower()
    else:
        # A stray word such as "shop" must not deny a whole top-level domain. "*.shop" does.
        whole = "." in host or typed.startswith(("*.", "."))
        well_formed = whole and len(host) <= _MAX_DOMAIN_LENGTH and bool(_DOMAIN.fullmatch(host))
    is_mailbox = "@" in typed and "://" not in typed
    if well_formed and not is_mailbox:
        return host
    raise ValueError(f"{quoted(typed)} is not a domain. Write it like dog.example.")


def read_domain_list(data: bytes | str) -> list[str]:
    """The domains of a hosts file or a plain list, each once, in order. Raises FileError."""
    check_size(len(data), MAX_DOMAIN_FILE_BYTES)
    text = (data if isinstance(data, str) else decode_text(data)).lstrip("\ufeff")
    domains: dict[str, None] = {}
    columns = None  # under a table's header only the first column holds domains
    for number, line in enumerate(io.StringIO(text, newline=None), start=1):
        entries = _entries(line)
        if not domains and entries and _HEADING.fullmatch(entries[0]):
            columns = 1 if len(entries) > 1 else None
            continue
        for entry in entries[:columns]:
            with reading(f"Line {number}"):
                rule = _ADBLOCK_RULE.fullmatch(entry)
                domains[clean_domain(rule[1] if rule else entry)] = None
                if len(domains) > MAX_DOMAINS:
                    raise ValueError(f"a list can hold at most {MAX_DOMAINS:,} domains.")
    return list(domains)


def _entries(line: str) -> list[str]:
    line = _PAST_THE_HOST.sub(r"\1", _COMMENT.sub("", line.strip()))
    entries = [entry for entry in _SEPARATORS.split(line) if entry]
    if len(entries) > 1 and _ADDRESS.fullmatch(entries[0]) and not _ADDRESS.fullmatch(entries[1]):
        # A hosts file: an address, then its names. Those without a dot are local machines.
        entries = [name for name in entries[1:] if "." in name]
    return [
        entry
        for entry in entries
        if entry not in ("0.0.0.0", "127.0.0.1") and not _THIS_MACHINE.fullmatch(entry.lower())
    ]
