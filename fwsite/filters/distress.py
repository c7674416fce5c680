"""Asks the classifier about distress, for the wall, the tester and `fwsite check` alike."""

import logging

from fwsite import classifier

log = logging.getLogger(__name__)


def distress_in(text: str) -> float:
    """Call outside any lock. A failure stops no message: it is then judged like any other."""
    try:
        return classifier.distress(text) if text.strip() else 0.0
    except Exception:
        log.exception("The check for distress failed")
        return 0.0
