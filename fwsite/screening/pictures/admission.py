"""Refusals that need no decoding: size, kind, name and declared dimensions."""

import re
import struct

from fwsite.screening.pictures.containers import jpeg_segments
from fwsite.screening.pictures.results import PictureError

MAX_PICTURE_BYTES = 10 * 1024 * 1024
MAX_PIXELS = 50_000_000
_MAX_SIDE = 65_535

DAMAGED = "This picture is damaged or incomplete. Try saving it again."

_SIGNATURES = {
    "JPEG": re.compile(rb"\xff\xd8\xff"),
    "PNG": re.compile(rb"\x89PNG\r\n\x1a\n"),
    "WebP": re.compile(rb"RIFF....WEBP", re.DOTALL),
    "GIF": re.compile(rb"GIF8[79]a"),
    # The brand comes first or among the compatible ones, and both kinds may start with "mif1".
    "AVIF": re.compile(rb"....ftyp(?:....){0,8}avi[fs]", re.DOTALL),
    "HEIC": re.compile(rb"....ftyp(?:....){0,8}he(?:i[cxms]|v[cx])", re.DOTALL),
}
_EXTENSIONS = {
    "JPEG": ("jpg", "jpeg", "jpe", "jfif", "pjpeg", "mpo"),
    "PNG": ("png", "apng"),
    "WebP": ("webp",),
    "GIF": ("gif",),
    "AVIF": ("avif", "heif"),
    "HEIC": ("heic", "heif", "hif"),
}
_HEIF_SIZE_BOX = re.compile(rb"\0\0\0\x14ispe\0\0\0\0(.{8})", re.DOTALL)
_JPEG_FRAME_MARKERS = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}


def admit(data: bytes, filename: str = "") -> str:
    """Return the picture's kind, such as "PNG", or raise PictureError."""
    if not data:
        raise PictureError("This file is empty. Choose the picture again.")
    if len(data) > MAX_PICTURE_BYTES:
        raise PictureError(f"This file is too large. The limit is {MAX_PICTURE_BYTES >> 20} MB.")
    kind = next((kind for kind, start in _SIGNATURES.items() if start.match(data)), None)
    if kind is None:
        raise PictureError("This file is not a JPEG, PNG, WebP or GIF picture, nor HEIC or AVIF.")
    _check_name(kind, filename)
    try:
        size = _declared_size(kind, data)
    except (ValueError, struct.error) as error:
        raise PictureError(DAMAGED) from error
    check_size(*size)
    return kind


def check_size(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise PictureError(DAMAGED)
    if width * height > MAX_PIXELS or max(width, height) > _MAX_SIDE:
        raise PictureError(
            f"This picture is too large: {width:,} by {height:,} pixels. The limit is "
            f"{MAX_PIXELS // 1_000_000} megapixels, and {_MAX_SIDE:,} pixels on a side."
        )


def _check_name(kind: str, filename: str) -> None:
    # "Scan 12.30" has no extension: an extension starts with a letter.
    extension = re.search(r"\.([a-z][a-z0-9]{1,4})$", filename.strip().lower())
    if extension and extension[1] not in _EXTENSIONS[kind]:
        article = "an" if kind == "AVIF" else "a"
        raise PictureError(
            f"This file's name ends in .{extension[1]}, but it is {article} {kind} picture. "
            f"Rename it to end in .{_EXTENSIONS[kind][0]} and try again."
        )


def _declared_size(kind: str, data: bytes) -> tuple[int, int]:
    # Not Image.open: that inflates PNG text and allocates WebP canvases in the web worker.
    if kind == "PNG":
        if data[12:16] != b"IHDR":
            raise ValueError("no header")
        return struct.unpack_from(">II", data, 16)
    if kind == "GIF":
        return struct.unpack_from("<HH", data, 6)
    if kind == "WebP":
        return _webp_size(data)
    if kind in ("HEIC", "AVIF"):  # the picture, its tiles and its thumbnails each have a size
        sizes = (struct.unpack(">II", box[1]) for box in _HEIF_SIZE_BOX.finditer(data))
        return max(sizes, key=lambda size: size[0] * size[1])
    for marker, body, _ in jpeg_segments(data):
        if marker in _JPEG_FRAME_MARKERS:
            height, width = struct.unpack_from(">HH", body, 1)
            return width, height
    raise ValueError("no frame")


def _webp_size(data: bytes) -> tuple[int, int]:
    chunk = data[12:16]
    if chunk == b"VP8X":
        width, height = (int.from_bytes(data[at : at + 3], "little") + 1 for at in (24, 27))
        return width, height
    if chunk == b"VP8L":
        (bits,) = struct.unpack_from("<I", data, 21)
        return (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    if chunk == b"VP8 ":
        width, height = struct.unpack_from("<HH", data, 26)
        return width & 0x3FFF, height & 0x3FFF
    raise ValueError("no header")
