"""Judge the data that follows the end of a picture."""

import re
import struct

from fwsite.screening.pictures.comments import find_in_metadata
from fwsite.screening.pictures.containers import read_container
from fwsite.screening.pictures.readable import (
    as_text,
    find_sentence,
    most_wordlike_start,
    printable_start,
    tidy,
)
from fwsite.screening.pictures.results import HiddenText

_PLACE = "data after the end of the picture"
_PADDING = b"\0\xff \t\r\n"
_MAX_ATTACHMENTS = 16
# Encoders leave a few stray bytes behind, too few to hold a file.
_STRAY_BYTES = 16

_ANNOUNCES_MORE_PICTURES = re.compile(rb"MPF\0|hdrgm|GainMap|photos/1\.0/container|21496")
_VIDEO_BOX = re.compile(rb"[a-z][a-z0-9 ]{3}")
_SAMSUNG_FIELD = re.compile(rb"\0\0..[\x01-\x40]\0\0\0[A-Z]\w{4}|MotionPhoto_Data|SEFH", re.DOTALL)
_FILE_KINDS = {
    b"PK\3\4": "a ZIP archive",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF document",
    b"\xff\xd8\xff": "another picture",
    b"\x89PNG": "another picture",
}


def find_in_trailer(picture: bytes, trailer: bytes) -> list[HiddenText]:
    """Step over what phones attach to a picture, and report whatever is left."""
    found = []
    after_phone_data = False
    for _ in range(_MAX_ATTACHMENTS):
        unpadded = trailer.lstrip(b"\0")
        if length := _video_length(trailer) or _samsung_length(trailer):
            trailer, after_phone_data = trailer[length:], True
        elif unpadded.startswith(b"\xff\xd8\xff") and _is_announced(picture, unpadded):
            try:
                attached = read_container("JPEG", unpadded)
            except ValueError:
                break
            found += find_in_metadata(attached)
            trailer = unpadded[attached.end :]
        else:
            break
    # Phones follow a video with binary notes of their own, so there only text counts.
    text = _text_in(trailer) or (None if after_phone_data else _describe(trailer))
    return [*found, HiddenText(_PLACE, text)] if text else found


def _is_announced(picture: bytes, attached: bytes) -> bool:
    """A gain map, a depth map or a stereo pair is declared in one of the two pictures."""
    return any(_ANNOUNCES_MORE_PICTURES.search(part) for part in (picture, attached[:4096]))


def _video_length(data: bytes) -> int:
    """How much of `data` is a motion photo's MP4, with the few bytes that may lead up to it."""
    start = data.find(b"ftyp", 4, len(data) - len(data.lstrip(b"\0")) + 64) - 4
    if start < 0 or _text_in(data[:start].replace(b"MotionPhoto_Data", b"")):
        return 0
    position = start
    while _VIDEO_BOX.fullmatch(data[position + 4 : position + 8]):
        (size,) = struct.unpack_from(">I", data, position)
        if size == 1:
            size = int.from_bytes(data[position + 8 : position + 16])
        elif size == 0:  # "to the end of the file"
            size = len(data) - position
        if not 8 <= size <= len(data) - position:
            break
        position += size
    return position if position > start else 0


def _samsung_length(data: bytes) -> int:
    """How much of `data` is Samsung's list of named fields, which ends in "SEFT"."""
    end = data.rfind(b"SEFT")
    return end + 4 if end >= 0 and _SAMSUNG_FIELD.match(data) else 0


def _text_in(data: bytes) -> str | None:
    content = data.strip(_PADDING)
    if not content or _file_kind(content):
        return None
    text = as_text(data) or as_text(content)
    if text and len(text) >= 3:
        return text
    start, evidence = most_wordlike_start(printable_start(content))
    return tidy(start) if evidence >= 32 else find_sentence(content)


def _file_kind(data: bytes) -> str | None:
    starts = (data, data.lstrip(b"\0\r\n"))
    kinds = (kind for magic, kind in _FILE_KINDS.items() for at in starts if at.startswith(magic))
    return next(kinds, None)


def _describe(data: bytes) -> str | None:
    if len(data.strip(_PADDING)) < _STRAY_BYTES:
        return None
    description = f"({len(data):,} bytes: {_file_kind(data) or 'not readable as text'})"
    return tidy(f"{description} {find_sentence(data) or ''}")
