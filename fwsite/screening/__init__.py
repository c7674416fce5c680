"""Offline checks of the links and pictures in a message. See docs/screening.md."""

from .links.address import host_and_parents, link_host
from .links.domain_lists import MAX_DOMAIN_FILE_BYTES, MAX_DOMAINS, clean_domain, read_domain_list
from .links.finding import Link, find_links
from .links.judge import RISKY, LinkJudgement, judge_link, link_risk
from .pictures.admission import MAX_PICTURE_BYTES
from .pictures.results import HiddenText, PictureError, ScreenedPicture
from .pictures.screen import ocr_available, screen_picture

__all__ = [
    "MAX_DOMAINS",
    "MAX_DOMAIN_FILE_BYTES",
    "MAX_PICTURE_BYTES",
    "RISKY",
    "HiddenText",
    "Link",
    "LinkJudgement",
    "PictureError",
    "ScreenedPicture",
    "clean_domain",
    "find_links",
    "host_and_parents",
    "judge_link",
    "link_host",
    "link_risk",
    "ocr_available",
    "read_domain_list",
    "screen_picture",
]
