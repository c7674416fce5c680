"""Read the domains that an admin allows or denies: one typed in, or a whole file."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from fwsite.files.decoding import decode
from fwsite.files.errors import FileError, quoted
from fwsite.files.hosts import is_ip_address, link_host
from fwsite.files.tables import check_size, column_name

MAX_DOMAIN_FILE_BYTES = 10 * 1024 * 1024
MAX_DOMAINS = 300_000
_MAX_LINES = 4 * MAX_DOMAINS
_MAX_DOMAIN_LENGTH = 253
_MAX_EXAMPLES = 5

_LABEL = r"[a-z0-9_-]{1,63}"
_DOMAIN = re.compile(rf"(?:{_LABEL}\.)*{_LABEL}")
# Already as a browser would spell it, which spares nearly every line of a list the URL parser.
_PLAIN_DOMAIN = re.compile(rf"(?:{_LABEL}\.)+[a-z]{{2,63}}")
_NOT_A_LIST = re.compile(r"\s*(?:<(?:!doctype|html|\?xml)|\[?\s*\{)", re.IGNORECASE)
_COMMENT = re.compile(r"(?:^[\"']?|(?<=\s))(?:#|//|!).*|^;.*|^sep=.$")
_HOSTS_LINE = re.compile(
    r"(?:0|\d+(?:\.\d+){3}|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*(?:%\w+)?)\s++([^,;]++)"
)
_THIS_MACHINE = re.compile(r"localhost[46]?\.localdomain[46]?|0\.0\.0\.0|127\.0\.0\.1")
_ADBLOCK_SYNTAX = re.compile(r"^\||^@@|^[^/\s]*#[@?$%]*#")
_WHOLE_DOMAIN_RULE = re.compile(
    r"\|\|([^/^$]+)\^?\|?(?:\$(?:(?:all|important|document|doc|popup),?)+)?"  # Adblock
    r"|(?:address|local)=/([^/]+)/[\d.:#]*|server=/([^/]+)/"  # dnsmasq
    r"|local-zone: \"([^\"]+)\" (?:always_nxdomain|always_null|refuse|static|redirect)"  # Unbound
    r"|(\S+)\s+(?:IN\s+)?CNAME\s+\."  # a response policy zone
)
_ADDRESS_RANGE = re.compile(r"[\d.]+/\d{1,2}|[0-9a-f]*:[0-9a-f:]+/\d{1,3}|\d+(\.\d+){3}-[\d.]+")
_PAGE = re.compile(r"(?:\w+://)?+[^/?#]*+(?:/[^#]|\?)")
_SEPARATOR = re.compile(r"[,;\t]")
_HEADING = re.compile(r"(domain|host|site|website|url|address)_?(name)?s?")

_NO_DOMAIN = "Skipped, as this is not a domain"
_RANGE = "Skipped, as a range of addresses cannot be listed"
_PARTIAL_RULE = "Skipped, as this rule does not block a whole domain"
_OTHER_COLUMN = "Skipped, as only the first domain in a table's row is read"
_SHARED = (
    "Skipped, as this is one page of a site that many people use. "
    "To list the whole site, type its domain alone"
)
_WIDENED = "The address of one page, for which its whole domain is listed"


@dataclass
class Remark:
    count: int = 0
    examples: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class DomainList:
    """The domains, each once and in order, and by its reason what was not taken as written."""

    domains: list[str]
    remarks: dict[str, Remark]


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
        well_formed = host in typed.lower() and not _ADDRESS_RANGE.fullmatch(typed)
    else:
        # A stray word such as "shop" must not deny a whole top-level domain. "*.shop" does.
        whole = "." in host or (typed.startswith(("*.", ".")) and "/" not in typed)
        well_formed = whole and len(host) <= _MAX_DOMAIN_LENGTH and bool(_DOMAIN.fullmatch(host))
    is_mailbox = "@" in typed and "://" not in typed
    if well_formed and not is_mailbox:
        return host
    raise ValueError(f"{quoted(typed)} is not a domain. Write it like dog.example.")


def read_domains(data: bytes | str, is_shared: Callable[[str], bool]) -> DomainList:
    """`is_shared` tells the hosts for which one page must not stand. Raises FileError."""
    check_size(len(data), MAX_DOMAIN_FILE_BYTES)
    text = data.lstrip("\ufeff") if isinstance(data, str) else _decoded(data)
    if _NOT_A_LIST.match(text):
        raise FileError("This is a web page, XML or JSON. Choose the list's plain text version.")
    if max(text.count("\n"), text.count("\r")) > _MAX_LINES:
        raise FileError(f"This file has more than {_MAX_LINES:,} lines. Split it up.")
    reader = _Reader(is_shared)
    for reader.line_number, line in enumerate(io.StringIO(text, newline=None), start=1):
        if content := _COMMENT.sub("", line.strip()).strip():
            reader.read_line(content)
    return DomainList(list(reader.domains), dict(reader.remarks))


def _decoded(data: bytes) -> str:
    try:
        return decode(data)[0]
    except FileError:  # one damaged character costs only its own line
        return decode(data, forgiving=True)[0]


class _Reader:
    def __init__(self, is_shared: Callable[[str], bool]) -> None:
        self.domains: dict[str, None] = {}
        self.remarks: defaultdict[str, Remark] = defaultdict(Remark)
        self.line_number = 0
        self._is_shared = is_shared
        self._is_adblock = False
        self._column: int | None = None

    def read_line(self, line: str) -> None:
        if line.lower().startswith("[adblock"):
            self._is_adblock = True
        elif _PLAIN_DOMAIN.fullmatch(line):
            self._add(line)
        elif rule := _WHOLE_DOMAIN_RULE.fullmatch(line):
            self._add(next(filter(None, rule.groups())))
        elif self._is_adblock or _ADBLOCK_SYNTAX.search(line):
            self._remark(_PARTIAL_RULE, line)
        elif self._column is None and (hosts := _HOSTS_LINE.fullmatch(line)):
            for name in hosts[1].partition("#")[0].split():
                if "." in name:  # the others are local machines
                    self._add(name)
        else:
            self._read_cells(_cells(line), line)

    def _read_cells(self, cells: list[str], line: str) -> None:
        filled = [cell for cell in cells if cell]
        if self._column is not None and self._column < len(cells):
            self._add(cells[self._column])
            return
        found = [cell for cell in filled if _host_of(cell) or _ADDRESS_RANGE.fullmatch(cell)]
        headings = [_HEADING.fullmatch(column_name(cell)) is not None for cell in cells[:50]]
        if not found and not self.domains and any(headings):
            self._column = headings.index(True) if len(filled) > 1 else None
        elif 2 * len(found) > len(filled):  # a list on one line
            for cell in filled:
                self._add(cell)
        elif found and _SEPARATOR.search(line) and not re.match(r"\w+ \w+ \w", line):  # a row
            self._add(found[0])
            for cell in found[1:]:
                self._remark(_OTHER_COLUMN, cell)
        elif filled:
            self._remark(_NO_DOMAIN, line)

    def _add(self, entry: str) -> None:
        host, is_page = _host_of(entry), _PAGE.match(entry)
        if host is None:
            self._remark(_RANGE if _ADDRESS_RANGE.fullmatch(entry) else _NO_DOMAIN, entry)
        elif is_page and self._is_shared(host):
            self._remark(_SHARED, entry)
        elif not _THIS_MACHINE.fullmatch(host):
            self.domains[host] = None
            if is_page:
                self._remark(_WIDENED, entry)
        if len(self.domains) > MAX_DOMAINS:
            raise FileError(
                f"Line {self.line_number}: a list can hold at most {MAX_DOMAINS:,} domains."
            )

    def _remark(self, reason: str, entry: str) -> None:
        remark = self.remarks[reason]
        remark.count += 1
        if len(remark.examples) < _MAX_EXAMPLES:
            remark.examples.append(f"Line {self.line_number}: {quoted(entry)}")


def _cells(line: str) -> list[str]:
    if re.fullmatch(r"https?://[^\s,;/]+/\S+", line):  # a path may hold commas
        return re.split(r"[,;](?=https?://)", line)
    if line.startswith('["') or line in ("[", "]"):  # a JSON array
        line = line.strip("[]")
    separator = max(",;\t", key=line.count) if _SEPARATOR.search(line) else " "
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip(" \"'\ufeff\u200b") for cell in cells]


def _host_of(entry: str) -> str | None:
    if "." not in entry and ":" not in entry:
        return None
    try:
        # Feeds write hxxp://dog[.]example so that nobody clicks on it.
        return clean_domain(entry.replace("[.]", ".").replace("hxxp", "http", 1))
    except ValueError:
        return None
