"""Find messages in a picture's comment fields."""

import base64
import html
import re
import struct
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from PIL import ExifTags, Image

from fwsite.screening.pictures.boilerplate import own_words
from fwsite.screening.pictures.containers import Container, inflate
from fwsite.screening.pictures.readable import MAX_TEXT_BYTES, as_text, most_wordlike_start, tidy
from fwsite.screening.pictures.results import HiddenText

# How many words of somebody's own make a field a message. A name or a title is ordinary.
_COMMENT = 1
_LABEL = 4

_Tag = ExifTags.Base
_EXIF_FIELDS = {
    _Tag.ImageDescription: _COMMENT,
    _Tag.UserComment: _COMMENT,
    _Tag.XPComment: _COMMENT,
    _Tag.XPSubject: _COMMENT,
    _Tag.XPTitle: _LABEL,
    _Tag.DocumentName: _LABEL,
}
_XMP_FIELDS = {"description": _COMMENT, "UserComment": _COMMENT, "Comment": _COMMENT}
_XMP_FIELDS |= {"ImageDescription": _COMMENT, "title": _LABEL, "Headline": _LABEL}
_XMP_FIELD = re.compile(
    rf"[<\s]\w{{1,20}}:({'|'.join(_XMP_FIELDS)})"
    r"""(?:\s*=\s*(?:"([^"]*)"|'([^']*)')|(?:\s[^<>]{0,200})?(?<!/)>)"""
)
_IPTC_CAPTION = re.compile(rb"\x1c\x02\x78(..)", re.DOTALL)

_PNG_LABEL_KEYS = re.compile(
    "title|source|url|contributor|disclaimer|label|document|caption-writer", re.IGNORECASE
)
_PNG_CREDIT_KEYS = re.compile("author|artist|creator|software", re.IGNORECASE)
_PNG_TECHNICAL_KEYS = re.compile(
    r"(?:date|exif|exifex|tiff|png|jpeg|icc|xmp\w*|dc|photoshop|thumb|svg|pdf|aux|gimp):.*"
    r"|raw profile type.*|.*\b(?:time|date|timestamp|version|profile)|create-date|modify-date"
    r"|copyright|licen[cs]e|signature|dpi|gamma|mxfile|mxgraphmodel|application/.*|make|model",
    re.IGNORECASE,
)
_BASE64 = re.compile(r"(?:[A-Za-z0-9+/]{4}){2,}(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")
_MAX_FIELDS = 100
_MAX_XMP_BYTES = 1 << 20


class _Field(NamedTuple):
    place: str
    text: str | None
    words_needed: int


def find_in_metadata(container: Container) -> list[HiddenText]:
    found = []
    for place, text, words_needed in _fields(container):
        if text:
            text = _from_base64(text) or text
            if len(own_words(text)) >= words_needed:
                found.append(HiddenText(place, text))
    return found


def _fields(container: Container) -> Iterator[_Field]:
    comments = [comment for comment in dict.fromkeys(container.comments) if comment.strip()]
    for comment in comments[:_MAX_FIELDS]:
        yield _Field("a comment field", as_text(comment), _COMMENT)
    for keyword, value in container.named_texts:
        yield from _png_fields(keyword, value)
    for block in container.exif[:_MAX_FIELDS]:
        yield from _exif_fields(block)
    for packet in container.xmp[:_MAX_FIELDS]:
        yield from _xmp_fields(packet[:_MAX_XMP_BYTES].decode("utf-8", "replace"))
    for block in container.photoshop[:_MAX_FIELDS]:
        if caption := _IPTC_CAPTION.search(block):
            value = block[caption.end() :][: int.from_bytes(caption[1])]
            yield _Field("the caption field", as_text(value), _COMMENT)
    for block in container.other_blocks[:_MAX_FIELDS]:
        # A maker's block is binary or markup. One that is plain prose was put there by hand.
        text = as_text(block)
        if text and not re.search(r"[<{\[=]", text) and most_wordlike_start(text)[1] >= 50:
            yield _Field("an extra block in the file", text, _LABEL)


def _png_fields(keyword: str, value: bytes) -> Iterator[_Field]:
    if _PNG_TECHNICAL_KEYS.fullmatch(keyword):
        return
    text = as_text(value)
    if _PNG_CREDIT_KEYS.fullmatch(keyword):
        # Names have capitals, so count only what is written like a sentence.
        if text and len(re.findall(r"(?<!\S)[a-z]+(?!\S)", text)) >= _LABEL:
            yield _Field("a text field", text, _LABEL)
    else:
        needed = _LABEL if _PNG_LABEL_KEYS.fullmatch(keyword) else _COMMENT
        yield _Field("a text field", text, needed)


def _exif_fields(block: bytes) -> Iterator[_Field]:
    exif = Image.Exif()
    try:
        exif.load(block)
        directories = [dict(exif), exif.get_ifd(ExifTags.IFD.Exif)]
    except (SyntaxError, ValueError, TypeError, OSError, struct.error):
        return  # Broken EXIF is common, and none of it reaches the served copy.
    camera = {str(exif.get(tag, "")).strip("\0 ") for tag in (_Tag.Make, _Tag.Model, _Tag.Software)}
    for directory in directories:
        for tag in _EXIF_FIELDS.keys() & directory.keys():
            text = _exif_text(tag, directory[tag])
            if text not in camera:
                yield _Field(f"the EXIF field {_Tag(tag).name}", text, _EXIF_FIELDS[_Tag(tag)])


def _exif_text(tag: int, value: object) -> str | None:
    if isinstance(value, str):
        value = value.encode("latin-1", "replace")  # undoes Pillow's decoding
    elif isinstance(value, tuple) and all(isinstance(n, int) and 0 <= n < 256 for n in value):
        value = bytes(value)
    if not isinstance(value, bytes):
        return None
    if tag in (_Tag.XPComment, _Tag.XPSubject, _Tag.XPTitle):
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


def _xmp_fields(packet: str) -> Iterator[_Field]:
    # Not an XML parser: packets are often padded, cut short or malformed, and still hold text.
    for found in islice(_XMP_FIELD.finditer(packet), _MAX_FIELDS):
        name, value = found[1], found[2] or found[3] or ""
        if found[0].endswith(">"):
            content = packet[found.end() : found.end() + MAX_TEXT_BYTES].partition(f":{name}>")[0]
            value = re.sub(r"<!\[CDATA\[|\]\]>|<[^<>]*>?", " ", content)
        yield _Field(f"the XMP field {name}", tidy(html.unescape(value.strip())), _XMP_FIELDS[name])
