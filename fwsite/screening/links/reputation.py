"""What is known about a site beforehand: who it belongs to and what it is for."""

# ruff: noqa: SIM905 (long word lists read better as text)

import re
from functools import cache
from importlib.resources import files

from .address import Address, host_and_parents

# Names that only ever mean the company.
COINED_BRANDS = frozenset(
    """
    airbnb aliexpress americanexpress appleid bankofamerica barclays binance citibank coinbase
    docusign dropbox ebay epicgames facebook fedex github gmail google hotmail hsbc icloud instagram
    linkedin mastercard metamask microsoft microsoftonline netflix office365 onedrive paypal
    playstation revolut roblox runescape sharepoint snapchat spotify steamcommunity steampowered
    tiktok twitter usps venmo wellsfargo wetransfer whatsapp wikipedia yahoo youtube
    """.split()
)
# Names that are also ordinary words: an apple farm is not posing as Apple.
WORD_BRANDS = frozenset(
    """
    adobe amazon apple chase dhl discord outlook reddit santander steam telegram twitch zoom
    """.split()
)
BRANDS = COINED_BRANDS | WORD_BRANDS

# What a fake page promises or demands.
LURES = re.compile(
    r"log-?[io]n|sign-?in|verif|secur|account|update|confirm|support|billing|recover|unlock|passw"
    r"|wallet|refund|suspend|gift|nitro|prize|reward|claim|free|alert|auth|service|help|payment"
    r"|tracking|parcel|delivery|copyright|robux|(?<![a-z])id(?![a-z])"
)

_INSTITUTION_SUFFIX = re.compile(
    r"edu|gov|mil|int|(?:ac|edu|gov|gob|gouv|go|govt|sch|k12|nhs|res|gv)\.[a-z]{2}(?:\.us)?|gc\.ca"
)
_COMPANY_SUFFIX = re.compile(r"com|(?:com?\.)?[a-z]{2}")
# Country codes that are sold, or were given away, to anybody in the world.
_OPEN_COUNTRY_CODES = frozenset("tk ml ga cf gq pw cc ws su to vu cm co me ly io gg am".split())
_CAMPUS_LABEL = re.compile(
    r"(?:www|my|sso|idp|cas|shib(?:boleth)?|auth|adfs|sts|fs|(?:web)?log[io]n|signon|id|identity"
    r"|accounts?|portale?|moodle|ilias|canvas|blackboard|brightspace|lms|vle|e-?learn(?:ing)?"
    r"|learn|campus(?:virtual)?|aulavirtual|students?|webmail|mail|library|lib|(?:ez|lib)?proxy"
    r"|intranet|aai|wayf|studip|ent)-?\d*"
)
# Where Moodle, Shibboleth, CAS, ADFS, Keycloak, Canvas, Blackboard and the like have their doors.
_STANDARD_DOOR = re.compile(
    r"(?:/(?:moodle|ilias|cas|sso|auth|portal)\d*)?"
    r"(?:/|/(?:login|logon|signin|my|owa)/?|/login/(?:index\.php|canvas|saml|ldap|cas)"
    r"|/(?:course|mod/[a-z]+|user|enrol|grade/report/[a-z]+)/(?:view|index|discuss|attempt)\.php"
    r"|/pluginfile\.php/\d+/.*|/idp/(?:profile|Authn)/.*|/adfs/(?:ls|oauth2/authorize)/?"
    r"|/simplesaml/(?:module\.php|saml2)/.*|/realms/[\w-]+/protocol/.*|/oauth2?/(?:v\d/)?authorize"
    r"|/courses/\d+(?:/.*)?|/(?:webapps|ultra|d2l|nidp)/.*|/(?:login|ilias|goto)\.php"
    r"|/Shibboleth\.sso/\w+|/owa/auth/logon\.aspx)(?:;jsessionid=.*)?"
)
# Uploads into a content system's own folders are how a school's broken-into site is misused.
_PLANTED = re.compile(r"/wp-(?:admin|includes|content/(?:plugins|themes))/|/\.well-known/|/vendor/")


def is_known_site(address: Address) -> bool:
    covering = host_and_parents(address.host)
    own = [entry for entry in covering if len(entry) >= len(address.domain)]
    return not _known_sites().isdisjoint(own) or _is_national_branch(address)


def _is_national_branch(address: Address) -> bool:
    """Such as amazon.de or google.co.uk."""
    return (
        address.name in BRANDS
        and _COMPANY_SUFFIX.fullmatch(address.suffix) is not None
        and address.suffix not in _OPEN_COUNTRY_CODES
        and address.domain == address.bought_domain
    )


def is_institution(address: Address) -> bool:
    """Under a suffix that only schools, universities or governments can register."""
    suffix = address.bought_domain.partition(".")[2]
    restricted = _INSTITUTION_SUFFIX.fullmatch(suffix) and suffix[-2:] not in _OPEN_COUNTRY_CODES
    return bool(restricted or suffix in ("edu.co", "gov.co")) and not _PLANTED.search(address.path)


def is_standard_door(address: Address) -> bool:
    """A sign-in or course page exactly where campus software puts it.

    Nothing in such an address but its domain says whether it is genuine.
    """
    labels = address.subdomain.split(".") if address.subdomain else []
    campus_host = any(_CAMPUS_LABEL.fullmatch(label) for label in labels if label != "www")
    if address.path in ("/", "/login.php") and not campus_host:
        return False
    return (
        address.secure
        and address.domain == address.bought_domain
        and len(labels) <= 3
        and not LURES.search(address.name)
        and all(_CAMPUS_LABEL.fullmatch(label) or not LURES.search(label) for label in labels)
        and _STANDARD_DOOR.fullmatch(address.path) is not None
    )


@cache
def _known_sites() -> frozenset[str]:
    lines = files(__package__).joinpath("known_sites.txt").read_text("utf-8").splitlines()
    return frozenset(site for line in lines for site in line.partition("#")[0].split())
