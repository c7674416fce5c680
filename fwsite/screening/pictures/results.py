"""What screening a picture gives back."""

from dataclasses import dataclass


class PictureError(ValueError):
    """The upload is refused. The message is a sentence for the member who sent it."""


@dataclass(frozen=True)
class HiddenText:
    """A message in the pixels, which looking at them would not reveal."""

    place: str
    text: str


@dataclass(frozen=True)
class ScreenedPicture:
    """The copy to serve and what the scans found. `visible_text` is None if it was not read."""

    data: bytes
    extension: str
    width: int
    height: int
    hidden: tuple[HiddenText, ...]
    visible_text: str | None
    metadata_text: str = ""  # captions and the like, which the copy no longer has
