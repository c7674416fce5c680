"""Reads the admin's domain lists with what is known of sites, as feeds list single pages."""

from functools import lru_cache

from fwsite.files.domain_lists import DomainList, read_domains
from fwsite.screening.links.address import host_and_parents, is_public_suffix, parse_address
from fwsite.screening.links.judge import SHORTENERS
from fwsite.screening.links.reputation import is_institution, is_known_site

# Where anybody can put a page or a file, beside the known sites.
_OPEN_TO_ALL = frozenset(
    """
    1drv.ms 4shared.com amazonaws.com archive.org beacons.ai bitbucket.org box.com canva.site
    catbox.moe cloudflare-ipfs.com codeberg.org discord.gg discordapp.com discordapp.net
    docs.zoho.com dropboxusercontent.com dweb.link files.fm forms.gle github.com
    githubusercontent.com gitlab.com gofile.io googleapis.com googleusercontent.com ibb.co
    imgur.com ipfs.io jotform.com jsdelivr.net linktr.ee lnkd.in mediafire.com mega.nz notion.so
    paste.ee pastebin.com qrco.de rebrand.ly rentry.co s.id sendspace.com shorturl.at
    sourceforge.net t.ly t.me telegra.ph tiny.cc transfer.sh unpkg.com vk.com wa.me
    """.split()  # noqa: SIM905
).union(SHORTENERS)


def preview_domain_list(data: bytes | str) -> DomainList:
    """The domains of a file, and what was skipped. Raises FileError."""
    return read_domains(data, _is_shared)


def read_domain_list(data: bytes | str) -> list[str]:
    """The domains of a file, each once, in order. Raises FileError."""
    return preview_domain_list(data).domains


@lru_cache(maxsize=1024)
def _is_shared(host: str) -> bool:
    address = parse_address(host)
    if address is None or address.is_ip:
        return False
    is_open = not _OPEN_TO_ALL.isdisjoint(host_and_parents(host)) or is_public_suffix(host)
    return is_open or is_known_site(address) or is_institution(address)
