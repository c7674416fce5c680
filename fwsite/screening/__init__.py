"""Offline checks of the links and pictures in a message. See docs/screening.md."""

from fwsite.files.domain_lists import MAX_DOMAIN_FILE_BYTES, MAX_DOMAINS, clean_domain
from fwsite.files.hosts import link_host
from fwsite.screening.links.address import host_and_parents
from fwsite.screening.links.finding import Link, find_links
from fwsite.screening.links.judge import RISKY, LinkJudgement, judge_link, link_risk
from fwsite.screening.links.listing import read_domain_list
from fwsite.screening.pictures.admission import MAX_PICTURE_BYTES
from fwsite.screening.pictures.results import HiddenText, PictureError, ScreenedPicture
from fwsite.screening.pictures.screen import ocr_available, screen_picture

__all__ = ["RISKY", "Link", "LinkJudgement", "find_links", "judge_link", "link_host", "link_risk"]
__all__ += ["MAX_DOMAINS", "MAX_DOMAIN_FILE_BYTES", "clean_domain", "read_domain_list"]
__all__ += ["MAX_PICTURE_BYTES", "HiddenText", "PictureError", "ScreenedPicture"]
__all__ += ["host_and_parents", "ocr_available", "screen_picture"]
