"""What is known about a site beforehand: who it belongs to and what it is for."""

# ruff: noqa: SIM905 (long word lists read better as text)

import re
from functools import cache
from importlib.resources import files

from fwsite.screening.links.address import Address, host_and_parents

# Names that only ever mean the company.
COINED_BRANDS = frozenset(
    """
    airbnb aliexpress americanexpress appleid bankofamerica barclays binance citibank coinbase
    docusign dropbox ebay epicgames facebook fedex github gmail google hotmail hsbc icloud instagram
    linkedin mastercard metamask microsoft microsoftonline netflix office365 onedrive paypal
    playstation roblox runescape sharepoint snapchat spotify steamcommunity steampowered
    tiktok twitter usps venmo wellsfargo wetransfer whatsapp wikipedia yahoo youtube
    """.split()
)
# Names that are also ordinary words: an apple farm is not posing as Apple.
WORD_BRANDS = frozenset(
    """
    adobe amazon apple chase dhl discord outlook reddit revolut santander steam telegram twitch zoom
    """.split()
)
BRANDS = COINED_BRANDS | WORD_BRANDS
# These hold their name in most countries. For the rest, "roblox.com.xx" is a well-worn trick.
_BRANDS_WITH_NATIONAL_SITES = frozenset(
    """
    adobe airbnb aliexpress amazon americanexpress apple barclays citibank dhl ebay google hsbc
    mastercard microsoft paypal santander wikipedia yahoo youtube
    """.split()
)

# What a fake page promises or demands.
LURES = re.compile(
    r"log-?[io]n|sign-?in|verif|secur|account|update|confirm|support|billing|recover|unlock|passw"
    r"|wallet|refund|suspend|gift|nitro|prize|reward|claim|free|alert|auth|service|help|payment"
    r"|tracking|parcel|delivery|copyright|robux|(?<![a-z])id(?![a-z])"
)

_INSTITUTION_SUFFIX = re.compile(
    r"edu|gov|mil|int|(?:ac|edu|gov|gob|gouv|go|govt|sch|k12|nhs|res|gv)\.[a-z]{2}(?:\.us)?|gc\.ca"
)
_NATIONAL_SUFFIX = re.compile(r"(?:com?\.)?[a-z]{2}")
# Country codes that are sold, or were given away, to anybody in the world.
_OPEN_COUNTRY_CODES = frozenset("tk ml ga cf gq pw cc ws su to vu cm co me ly io gg am".split())
_CAMPUS_LABEL = re.compile(
    r"(?:my|sso|idp|cas|shib(?:boleth)?|auth|adfs|sts|fs|(?:web|uni)?log[io]n|signon|id|identity"
    r"|accounts?|portale?|moodle\w*|ilias|canvas|blackboard|brightspace|lms|vle|e-?learn(?:ing)?"
    r"|learn|\w*campus\w*|aulavirtual|stud(?:ent|ip)\w*|(?:web)?mail|library|(?:ez|lib)?proxy"
    r"|intranet|aai|wayf|ent|password|authentification|connexion|anmeldung|acceso)-?\d*"
)
_SIGN_IN_WORD = re.compile(r"log-?[io]n|sign-?in|auth|service|\bid\b")
# Where Moodle, Shibboleth, CAS, ADFS, Keycloak, Canvas, Blackboard and the like have their doors.
_SOFTWARE_PATH = re.compile(
    r"(?:/(?:moodle|ilias|cas|sso|auth|portal)\d*)?"
    r"(?:/login/?|/my/|/login/(?:index\.php|canvas|saml|ldap|cas)|/users/sign_in|/Logon\.do"
    r"|/(?:course|mod/[a-z]+|user|enrol|grade/report/[a-z]+)/(?:view|index|discuss|attempt)\.php"
    r"|/pluginfile\.php/\d+/.*|/idp/(?:profile|Authn)/.*|/adfs/(?:ls|oauth2/authorize)/?"
    r"|(?:/simplesaml(?:php)?)?/(?:module\.php|saml2)/.*|/realms/[\w-]+/protocol/.*"
    r"|/oauth2?/(?:v\d/)?authorize"
    r"|/courses/\d+(?:/.*)?|/webapps/(?:login|blackboard|portal)/.*|/(?:ultra|d2l|nidp)/.*"
    r"|/(?:ilias|goto)\.php|/Shibboleth\.sso/\w+|/owa/auth/logon\.aspx)"
)
_SIGN_IN_PATH = re.compile(
    r"(?:/(?:(?:log|sign)[-_]?[io]n|auth|sso|cas|saml2?|idp|owa|my|account|users?|students?|portal"
    r"|home|index|password|reset|ui|app|en|de|fr|es|it))*(?:/|\.(?:php|aspx|jsp|do|cgi))?",
    re.IGNORECASE,
)
# Uploads into a content system's own folders are how a school's broken-into site is misused.
_PLANTED = re.compile(r"/wp-(?:admin|includes|content/(?:plugins|themes))/|/\.well-known/|/vendor/")


def is_known_site(address: Address) -> bool:
    if address.host == "sites.google.com" and _names_brand_and_lure(address.path.lower()):
        return False  # anybody's own page, and named like a trap
    covering = host_and_parents(address.host)
    own = [entry for entry in covering if len(entry) >= len(address.domain)]
    return not _known_sites().isdisjoint(own) or _is_brands_own(address)


def _names_brand_and_lure(text: str) -> bool:
    return LURES.search(text) is not None and any(brand in text for brand in COINED_BRANDS)


def known_site_within(subdomain: str) -> str | None:
    """A known site's whole name used as mere labels, as in "bbc.co.uk.dog.example"."""
    labels = subdomain.split(".")
    runs = (".".join(labels[at : at + size]) for at in range(len(labels)) for size in (3, 2))
    return next((run for run in runs if run in _known_sites()), None)


def _is_brands_own(address: Address) -> bool:
    """Such as hsbc.com, amazon.de or google.co.uk."""
    if address.suffix == "com":
        return address.name in BRANDS
    return (
        address.name in _BRANDS_WITH_NATIONAL_SITES
        and _NATIONAL_SUFFIX.fullmatch(address.suffix) is not None
        and address.suffix not in _OPEN_COUNTRY_CODES
        and address.domain == address.bought_domain
    )


def is_institution(address: Address) -> bool:
    """Under a suffix that only schools, universities or governments can register."""
    suffix = address.suffix
    restricted = _INSTITUTION_SUFFIX.fullmatch(suffix) and suffix[-2:] not in _OPEN_COUNTRY_CODES
    return bool(restricted or suffix in ("edu.co", "gov.co")) and not _PLANTED.search(address.path)


def is_standard_door(address: Address) -> bool:
    """A sign-in or course page exactly where campus software puts it.

    Nothing in such an address but its domain says whether it is genuine.
    """
    labels = address.subdomain.split(".") if address.subdomain else []
    other_labels = [label for label in labels if not _CAMPUS_LABEL.fullmatch(label)]
    # A shared suffix is a free host's, unless it is a region's such as lodz.pl.
    free_host = address.domain != address.bought_domain and (
        len(address.suffix.rpartition(".")[2]) > 2 or address.suffix[-2:] in _OPEN_COUNTRY_CODES
    )
    if not address.secure or free_host or len(labels) > 3:
        return False
    # Sign-in servers are honestly named for what they do: "aai-logon", "utorauth".
    if LURES.search(_SIGN_IN_WORD.sub(".", ".".join(other_labels))):
        return False
    if LURES.search(address.name.replace("auth", ".")):
        return False
    path = address.path.partition(";jsessionid=")[0]
    on_campus_host = other_labels != labels
    return bool(
        _SOFTWARE_PATH.fullmatch(path) or (on_campus_host and _SIGN_IN_PATH.fullmatch(path))
    )


@cache
def _known_sites() -> frozenset[str]:
    lines = files(__package__).joinpath("known_sites.txt").read_text("utf-8").splitlines()
    return frozenset(site for line in lines for site in line.partition("#")[0].split())
