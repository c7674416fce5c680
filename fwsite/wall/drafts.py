"""A message on its way in, and the ways in which it can be turned away unjudged."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property


@dataclass(frozen=True)
class Draft:
    body: str
    kind: str = "post"  # or "comment", "edit"
    target_id: int | None = None  # the post that is commented on or edited
    alt_text: str = ""
    picture: bytes | None = None
    filename: str = ""
    submission: str = ""  # one random value for each time the form was shown
    distress: float = 0.0

    @cached_property
    def fingerprint(self) -> str:
        told_apart_by = (self.submission, self.kind, self.target_id, self.body, self.alt_text)
        digest = hashlib.blake2b(ascii(told_apart_by).encode(), digest_size=8)
        digest.update(self.picture or b"")
        return digest.hexdigest()


class Refused(Exception):
    """No attempt is stored or counted."""

    def __init__(self, status: int, reason: str, until: datetime | None = None) -> None:
        super().__init__(reason)
        self.status, self.until = status, until
