"""Combine the model, the plain signs and what is known of a site into one judgement."""

import math
import re
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl

from fwsite.screening.links.address import Address, parse_address
from fwsite.screening.links.reputation import is_institution, is_known_site, is_standard_door
from fwsite.screening.links.signs import warning_signs

if TYPE_CHECKING:
    from fwsite.screening.links.model import LinkModel

RISKY = 0.5

# In log-odds, where 0 is RISKY.
_PER_SIGN = 2.5
_TRUSTED_CEILING = -2.0

_LIKE_PHISHING = "Its address resembles those of sites that steal passwords."
_SHORTENED = "It is a shortened link, which hides where it leads."
SHORTENERS = ("bit.ly", "cutt.ly", "goo.gl", "is.gd", "ow.ly", "rb.gy", "t.co", "tinyurl.com")
# Known sites that send the visitor on to any address that they are given.
_REDIRECTOR = re.compile(
    r"(?:www\.)?google\.[a-z.]+/url|lm?\.(?:facebook|instagram|messenger)\.com/(?:l\.php)?"
    r"|(?:www\.|m\.)?(?:youtube\.com/redirect|facebook\.com/l\.php|linkedin\.com/redir/redirect)"
    r"|steamcommunity\.com/linkfilter/?|[\w.]+\.safelinks\.protection\.outlook\.com/"
)
_MAX_REDIRECTS = 3


@dataclass(frozen=True)
class LinkJudgement:
    """`domain` is the part of `host` that says whose site it is."""

    host: str
    domain: str
    risk: float
    reasons: tuple[str, ...] = ()

    @property
    def risky(self) -> bool:
        return self.risk >= RISKY


def link_risk(url: str) -> float:
    """From 0 to 1. The site warns from RISKY up."""
    return judge_link(url).risk


def judge_link(url: str) -> LinkJudgement:
    # Imported late so that a process which meets no link never loads NumPy.
    from fwsite.screening.links.model import load_model

    return judge_with(load_model(), url)


def judge_with(model: "LinkModel", url: str, redirects: int = 0) -> LinkJudgement:
    address = parse_address(url)
    if address is None:
        return LinkJudgement("", "", 1.0, ("It is not a proper web address.",))
    signs = warning_signs(address)
    log_odds = _log_odds(model, address)
    if signs:
        log_odds = max(log_odds, 0) + _PER_SIGN * len(signs)
    risk = (1 + math.tanh(log_odds / 2)) / 2
    reasons = tuple(signs)
    if risk >= RISKY and not signs:
        reasons = (_SHORTENED if address.domain in SHORTENERS else _LIKE_PHISHING,)
    if redirects < _MAX_REDIRECTS and (target := _redirect_target(address)):
        onward = judge_with(model, target, redirects + 1)
        if onward.risky and onward.host:
            risk = max(risk, onward.risk)
            reasons += (f"It sends you on to {onward.domain}.", *onward.reasons)
    return LinkJudgement(address.host, address.domain, risk, reasons)


def _log_odds(model: "LinkModel", address: Address) -> float:
    log_odds = model.log_odds(address)
    if is_known_site(address) or is_institution(address):
        # Squeezed under the ceiling, not cut off, so that the model's order is kept.
        return _TRUSTED_CEILING - math.log1p(math.exp(_TRUSTED_CEILING - log_odds))
    if is_standard_door(address):
        front_page = replace(address, host=f"www.{address.domain}", port="", path="/", query="")
        return min(log_odds, model.log_odds(front_page))
    return log_odds


def _redirect_target(address: Address) -> str | None:
    if address.name == "google" and address.path.startswith("/amp/s/"):
        return "https://" + address.path.removeprefix("/amp/s/")
    if not _REDIRECTOR.fullmatch(address.host + address.path):
        return None
    pairs = parse_qsl(address.query.lstrip("?"))
    return next((value for name, value in pairs if name in ("q", "u", "url")), None)
