"""Collect the text that a picture's file carries beside its pixels, for the wall's filter.

Of EXIF, XMP and IPTC only the captions are read: places and names stay private.
"""

import base64
import html
import re
import struct
from collections.abc import Iterator
from itertools import islice

from PIL import ExifTags, Image

from fwsite.screening.pictures.containers import Container, inflate
from fwsite.screening.pictures.readable import MAX_TEXT_BYTES, as_text, most_wordlike_start, tidy

_Tag = ExifTags.Base
_WINDOWS_TAGS = (_Tag.XPComment, _Tag.XPSubject, _Tag.XPTitle)
_EXIF_TAGS = (_Tag.ImageDescription, _Tag.UserComment, _Tag.DocumentName, *_WINDOWS_TAGS)
_XMP_FIELD = re.compile(
    r"[<\s]\w{1,20}:(description|UserComment|Comment|ImageDescription|title|Headline)"
    r"""(?:\s*=\s*(?:"([^"]*)"|'([^']*)')|(?:\s[^<>]{0,200})?(?<!/)>)"""
)
_IPTC_CAPTION = re.compile(rb"\x1c\x02\x78(..)", re.DOTALL)
_BASE64 = re.compile(r"(?:[A-Za-z0-9+/]{4}){2,}(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")
_PRINTABLE_RUN = re.compile(rb"(?:[ -~\t\r\n]|[\xc2-\xf4][\x80-\xbf]{1,3}){8,5000}+")
# Addresses, serial numbers and encoded data, in which a filter would find words by chance.
_NOT_WRITING = re.compile(
    r"https?://[^\s\"'<>]*|[\w+/=-]{32,}|\b(?=[a-z_]*\d)\w{7,}|\b\d+(?:\.\d+)*\b",
    re.ASCII | re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_]{2}")
_SPACED_OR_ASIAN = re.compile(r"\w \w|[\u0e00-\ud7ff]{3}")

_MAX_FIELDS = 100
_MAX_XMP_BYTES = 1 << 20
_MAX_RUNS = 20_000
_MIN_EVIDENCE = 36  # in bits: see most_wordlike_start


def metadata_text(container: Container) -> str:
    """Each distinct text, one to a line."""
    texts = (_writing_in(text) for text in islice(filter(None, _texts(container)), _MAX_FIELDS))
    return tidy("\n".join(dict.fromkeys(filter(None, texts))))


def _writing_in(text: str) -> str | None:
    words = " ".join(_NOT_WRITING.sub(" ", _from_base64(text) or text).split())
    return words if _WORD.search(words) else None


def _texts(container: Container) -> Iterator[str | None]:
    yield from map(as_text, container.comments[:_MAX_FIELDS])
    for block in filter(None, container.exif[:_MAX_FIELDS]):
        yield from _exif_texts(block)
    for packet in container.xmp[:_MAX_FIELDS]:
        yield from _xmp_texts(packet[:_MAX_XMP_BYTES].decode("utf-8", "replace"))
    for block in container.photoshop[:_MAX_FIELDS]:
        if caption := _IPTC_CAPTION.search(block):
            yield as_text(block[caption.end() :][: int.from_bytes(caption[1])])
    for block in container.other_blocks[:_MAX_FIELDS]:
        yield from _loose_texts(block)


def _loose_texts(data: bytes) -> Iterator[str]:
    """The writing in data of unknown format, such as what a phone puts after the picture."""
    whole = as_text(data) or as_text(data.strip(b"\0\xff"))
    if (
        whole
        and "xmlns:" not in whole
        and most_wordlike_start(whole)[1] >= min(2 * len(whole), _MIN_EVIDENCE)
    ):
        yield whole
        return
    for run in islice(_PRINTABLE_RUN.finditer(data), _MAX_RUNS):
        text = run[0].decode("utf-8", "ignore")
        if "xmlns:" in text:  # the XMP of an attached picture
            yield from _xmp_texts(text)
        elif _SPACED_OR_ASIAN.search(text) and most_wordlike_start(text[:200])[1] >= _MIN_EVIDENCE:
            yield text


def _exif_texts(block: bytes) -> Iterator[str | None]:
    exif = Image.Exif()
    try:
        exif.load(block)
        fields = [*exif.items(), *exif.get_ifd(ExifTags.IFD.Exif).items()]
    except (SyntaxError, ValueError, TypeError, OSError, struct.error):
        return  # Broken EXIF is common, and none of it reaches the served copy.
    yield from (_exif_text(tag, value) for tag, value in fields if tag in _EXIF_TAGS)


def _exif_text(tag: int, value: object) -> str | None:
    if isinstance(value, str):
        value = value.encode("latin-1", "replace")  # undoes Pillow's decoding
    elif isinstance(value, tuple) and all(isinstance(n, int) and 0 <= n < 256 for n in value):
        value = bytes(value)
    if not isinstance(value, bytes):
        return None
    if tag in _WINDOWS_TAGS:
        return tidy(value.decode("utf-16-le", "replace"))
    if value.startswith(b"UNICODE\0"):
        return _from_utf16(value[8:MAX_TEXT_BYTES])
    if value.startswith((b"ASCII\0\0\0", b"JIS\0\0\0\0\0", bytes(8))):
        value = value[8:]
    if packed := inflate(value):  # as `stegano.exifHeader` writes it
        return _from_base64(packed[:MAX_TEXT_BYTES].decode("latin-1"), 0) or as_text(packed)
    return as_text(value)


def _from_utf16(value: bytes) -> str:
    # Writers disagree on the byte order. In the right one the high bytes vary less.
    order = "le" if len(set(value[1::2])) < len(set(value[::2])) else "be"
    return tidy(value.decode(f"utf-16-{order}", "replace").lstrip("\ufeff"))


def _from_base64(text: str, min_evidence: float = 16) -> str | None:
    if min_evidence and not _BASE64.fullmatch(text):
        return None
    try:
        decoded = as_text(base64.b64decode(text, validate=True))
    except ValueError:
        return None
    return decoded if decoded and most_wordlike_start(decoded)[1] >= min_evidence else None


def _xmp_texts(packet: str) -> Iterator[str]:
    # Not an XML parser: packets are often padded, cut short or malformed, and still hold text.
    for found in islice(_XMP_FIELD.finditer(packet), _MAX_FIELDS):
        name, value = found[1], found[2] or found[3] or ""
        if found[0].endswith(">"):
            content = packet[found.end() : found.end() + MAX_TEXT_BYTES].partition(f":{name}>")[0]
            value = re.sub(r"<!\[CDATA\[|\]\]>|<[^<>]*>?", " ", content)
        yield tidy(html.unescape(value.strip()))
