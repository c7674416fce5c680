"""Walk a picture file's structure to find its metadata and where it really ends.

Pillow tells neither where a file ends nor about repeated and late comments.
Every walk raises ValueError on a file that is cut short.
"""

import re
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

_MAX_PARTS = 200_000
_MAX_INFLATED_BYTES = 1 << 17
_MAX_COMMENT_BYTES = 1 << 18
_MAX_TEXTS = 1000

# In compressed data 0xFF is followed only by 0x00, a restart marker or more 0xFF.
_JPEG_MARKER = re.compile(rb"\xff([^\x00\x01\xd0-\xd8\xff])")
_END_OF_IMAGE = 0xD9
_EXIF_PREFIX = b"Exif\0\0"
_XMP_PREFIX = b"http://ns.adobe.com/"


@dataclass
class Container:
    """The parts of a file that are not pixels."""

    end: int = 0
    comments: list[bytes] = field(default_factory=list)
    exif: list[bytes] = field(default_factory=list)
    xmp: list[bytes] = field(default_factory=list)
    photoshop: list[bytes] = field(default_factory=list)
    other_blocks: list[bytes] = field(default_factory=list)


def read_container(kind: str, data: bytes) -> Container:
    readers = {"JPEG": _read_jpeg, "PNG": _read_png, "WebP": _read_webp, "GIF": _read_gif}
    try:
        container = readers.get(kind, _read_heif)(data)
    except (IndexError, struct.error) as error:
        raise ValueError("the file is cut short") from error
    container.other_blocks.insert(0, data[container.end :])
    return container


def jpeg_segments(data: bytes) -> Iterator[tuple[int, bytes, int]]:
    """Yield each segment's marker, body and end offset, the end-of-image marker last."""
    position = 2
    for _ in range(_MAX_PARTS):
        found = _JPEG_MARKER.search(data, position)
        if found is None:
            break
        marker, start = found[1][0], found.end()
        if marker == _END_OF_IMAGE:
            yield marker, b"", start
            return
        position = start + max(2, int.from_bytes(data[start : start + 2]))
        yield marker, data[start + 2 : position], position
    raise ValueError("no end-of-image marker")


def _read_jpeg(data: bytes) -> Container:
    container = Container()
    for marker, body, end in jpeg_segments(data):
        container.end = end
        if marker == 0xFE:
            container.comments.append(body)
        elif marker == 0xE1 and body.startswith(_EXIF_PREFIX):
            container.exif.append(body)
        elif marker == 0xE1 and body.startswith(_XMP_PREFIX):
            container.xmp.append(body)
        elif marker == 0xED and body.startswith(b"Photoshop 3.0\0"):
            container.photoshop.append(body)
        elif 0xE1 <= marker <= 0xEF and not body.startswith((b"ICC_PROFILE\0", b"MPF\0")):
            container.other_blocks.append(body)
    return container


def _read_png(data: bytes) -> Container:
    container = Container(end=8)
    for _ in range(_MAX_PARTS):
        length, name = struct.unpack_from(">I4s", data, container.end)
        body = data[container.end + 8 : container.end + 8 + length]
        container.end += length + 12
        if container.end > len(data):
            break
        if name == b"IEND":
            container.other_blocks.append(body)
            return container
        if name in (b"tEXt", b"zTXt", b"iTXt"):
            _add_png_text(container, name, body)
        elif name == b"eXIf":
            container.exif.append(body)
        elif name[1:2].islower() and name not in (b"fdAT", b"fcTL"):  # a private chunk
            container.other_blocks.append(body)
    raise ValueError("no IEND chunk")


def _add_png_text(container: Container, name: bytes, body: bytes) -> None:
    if len(container.comments) + len(container.xmp) >= _MAX_TEXTS:
        raise ValueError("too many text chunks")
    keyword, _, text = body.partition(b"\0")
    if name == b"zTXt":
        text = inflate(text[1:])
    elif name == b"iTXt":
        compressed = text[:1] == b"\1"
        text = text[2:].split(b"\0", 2)[-1]  # past the language and the translated keyword
        if compressed:
            text = inflate(text)
    if keyword == b"XML:com.adobe.xmp":
        container.xmp.append(text)
    elif not keyword.startswith((b"Raw profile", b"exif:")):  # copies of EXIF, with its places
        container.comments.append(text)


def inflate(data: bytes) -> bytes:
    """The first part of a zlib stream, or nothing if it is not one."""
    try:
        return zlib.decompressobj().decompress(data, _MAX_INFLATED_BYTES)
    except zlib.error:
        return b""


def _read_webp(data: bytes) -> Container:
    container = Container(end=8 + struct.unpack_from("<I", data, 4)[0])
    if container.end > len(data):
        raise ValueError("shorter than its header says")
    position = 12
    while position + 8 <= container.end:
        name, length = struct.unpack_from("<4sI", data, position)
        if position + 8 + length > container.end:
            break
        body = data[position + 8 : position + 8 + length]
        position += 8 + length + length % 2
        if name == b"EXIF":
            container.exif.append(body)
        elif name == b"XMP ":
            container.xmp.append(body)
        elif name not in (b"VP8 ", b"VP8L", b"VP8X", b"ALPH", b"ANIM", b"ANMF", b"ICCP"):
            container.other_blocks.append(body)
    # Whatever is not a chunk is trailing data, even if the header's length takes it in.
    container.end = min(position, container.end)
    return container


def _read_heif(data: bytes) -> Container:
    """HEIC and AVIF are a row of boxes. Their decoders find the EXIF and XMP."""
    container = Container()
    for _ in range(_MAX_PARTS):
        start = container.end
        size, name = int.from_bytes(data[start : start + 4]), data[start + 4 : start + 8]
        if size == 1:
            size = int.from_bytes(data[start + 8 : start + 16])
        elif size == 0:  # "to the end of the file"
            size = len(data) - start
        if not (name.isalnum() and 8 <= size <= len(data) - start):
            break
        container.end += size
        if name not in (b"ftyp", b"meta", b"mdat", b"moov"):
            container.other_blocks.append(data[start + 8 : container.end])
    return container


def _read_gif(data: bytes) -> Container:
    container = Container()
    position = 13 + _colour_table_length(data[10])
    while data[position : position + 1] in (b"!", b","):
        if data[position] == ord(","):
            pixels = position + 11 + _colour_table_length(data[position + 9])
            position = _past_sub_blocks(data, pixels)
            continue
        label, start = data[position + 1], position + 2
        position = _past_sub_blocks(data, start)
        if label == 0xFE:
            # Pillow joins comments in quadratic time.
            if len(container.comments) >= _MAX_TEXTS or position - start > _MAX_COMMENT_BYTES:
                raise ValueError("too many or too long comments")
            container.comments.append(_join_sub_blocks(data, start))
        elif label == 0x01:  # "plain text", which no browser draws
            container.comments.append(_join_sub_blocks(data, start)[12:])
        elif label == 0xFF and data.startswith(b"\x0bXMP DataXMP", start):
            container.xmp.append(data[start + 12 : position])
        elif label == 0xFF and not data.startswith(b"\x0bNETSCAPE", start):  # its loop count
            container.other_blocks.append(_join_sub_blocks(data, start))
    # Some encoders leave out the closing ";", and browsers do not mind.
    container.end = position + data.startswith(b";", position)
    return container


def _colour_table_length(flags: int) -> int:
    return 3 << ((flags & 7) + 1) if flags & 0x80 else 0


def _past_sub_blocks(data: bytes, position: int) -> int:
    while data[position]:
        position += data[position] + 1
    return position + 1


def _join_sub_blocks(data: bytes, position: int) -> bytes:
    joined = bytearray()
    while length := data[position]:
        joined += data[position + 1 : position + 1 + length]
        position += length + 1
    return bytes(joined)
