"""Tell an address typed without a scheme from a file's name or a forgotten space.

Hundreds of ordinary words are top-level domains, so a real ending alone proves nothing.
"""

# ruff: noqa: SIM905 (long word lists read better as text)

import re

from fwsite.screening.links.address import has_real_ending, parse_address
from fwsite.screening.links.reputation import LURES, is_known_site
from fwsite.screening.links.signs import warning_signs

# Common in addresses, and hardly ever the first word of a sentence.
_SURE_ENDINGS = frozenset("com org net edu gov io xyz icu cfd sbs tk gq cf ru cn uk".split())
# Words that often follow a full stop, and the endings of files.
_EVERYDAY_ENDINGS = frozenset(
    """
    am as at be by do id im in is it me my no so to us ah eh ha hm ok pm
    also and are best call care day free fun got help here hot how like live lol love new next now
    one play read run save talk today watch win work wow wtf yes you
    ai cc java md mov pl ps py rs sh zip
    """.split()
)
_PLAIN_WORDS = re.compile(r"(?:/[^\W\d_]*(?:\.[a-z]{1,4})?)*")


def is_meant_as_address(name: str, written: str) -> bool:
    """`written` is the dotted `name`, with the port and path that follow it."""
    ending = name.rpartition(".")[2]
    address = parse_address(written)
    if address is None or address.is_ip or not has_real_ending(address.host):
        return False
    path = written.removeprefix(name)
    if ending.lower() in _SURE_ENDINGS:
        starts_a_sentence = ending == "Net" and not path
        return not starts_a_sentence
    everyday = ending.lower() in _EVERYDAY_ENDINGS or ending.istitle()
    built_like_a_host = "-" in address.host or name.count(".") > 1
    if not path:
        return built_like_a_host and not everyday and bool(warning_signs(address))
    if not everyday or not _PLAIN_WORDS.fullmatch(path) or is_known_site(address):
        return True
    return bool(LURES.search(path) or warning_signs(address))
