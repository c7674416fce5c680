"""Find text written into the pixels' least significant bits."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Literal

import numpy as np
from PIL import Image

from fwsite.screening.pictures.readable import (
    MAX_TEXT_BYTES,
    as_text,
    find_sentence,
    most_wordlike_start,
    printable_start,
    tidy,
)
from fwsite.screening.pictures.results import HiddenText

_PLACE = "the least significant bits"
_PIXELS_READ = 8 * MAX_TEXT_BYTES
_PIXELS_PROBED = 512
_CHANNEL_ORDERS = ("RGB", "BGR", "RGBA", "BGRA", "ARGB", "ABGR", "R", "G", "B", "A")
_BIT_ORDERS: tuple[Literal["big", "little"], ...] = ("big", "little")
_STEGANO_HEADER = re.compile(rb"([1-9][0-9]{0,7}):")

# Bits of evidence (see most_wordlike_start) that make a message. Noise gets there once in 2**32
# readings, and a picture is read in up to a thousand ways.
_MIN_EVIDENCE = 32
# A length that fits the text, or a terminator after it, is evidence too.
_LENGTH_EVIDENCE = {1: 6, 2: 12, 4: 22, 8: 22}
_TERMINATOR_EVIDENCE = 6
# So is being written the way that nearly every tutorial does: R, G, B from the first pixel on.
_USUAL_WAY_EVIDENCE = 10
_TERMINATOR = re.compile(r"([#$=*@%~|])\1{2,}")
_ENCODED = re.compile(r"[A-Za-z0-9+/_-]{32,}={0,2}")


def find_in_pixels(image: Image.Image) -> HiddenText | None:
    rows = _first_rows(image)
    pixels = _as_rgba(rows)
    text = _stegano_message(pixels) or _plain_message(image, rows) or _later_sentence(pixels)
    if text:
        return HiddenText(_PLACE, text)
    text = _red_message(pixels)
    return HiddenText("the red channel", text) if text else None


def _first_rows(image: Image.Image) -> Image.Image:
    return image.crop((0, 0, image.width, min(image.height, _PIXELS_READ // image.width + 1)))


def _first_columns(image: Image.Image) -> Image.Image:
    strip = image.crop((0, 0, min(image.width, _PIXELS_READ // image.height + 1), image.height))
    return strip.transpose(Image.Transpose.TRANSPOSE)


def _as_rgba(strip: Image.Image) -> np.ndarray:
    return np.asarray(strip.convert("RGBA")).reshape(-1, 4)


def _pack(values: np.ndarray, order: Literal["big", "little"] = "big", depth: int = 1) -> bytes:
    values = values.ravel()[: 8 * MAX_TEXT_BYTES // depth]
    planes = range(depth) if order == "little" else reversed(range(depth))
    bits = np.stack([values >> plane & 1 for plane in planes], axis=1)
    return np.packbits(bits.ravel(), bitorder=order).tobytes()


def _stegano_message(pixels: np.ndarray) -> str | None:
    """`stegano.lsb` writes "<length in bytes>:<message>" into the pixels that it picks."""
    for picked in _stegano_pixel_choices(len(pixels)):
        stream = _pack(pixels[picked, :3])
        header = _STEGANO_HEADER.match(stream)
        if header and (text := as_text(stream[header.end() :][: int(header[1])])):
            return text
    return None


def _stegano_pixel_choices(count: int) -> Iterator[np.ndarray]:
    """Every pixel; then those at prime, composite and triangular positions."""
    positions = np.arange(count)
    yield positions
    composite = np.zeros(count, dtype=bool)
    for factor in range(2, int(count**0.5) + 1):
        composite[factor * factor :: factor] = True
    yield positions[2:][~composite[2:]]
    yield positions[composite]
    triangular = positions.cumsum()
    yield triangular[triangular < count]


def _plain_message(image: Image.Image, rows: Image.Image) -> str | None:
    candidates = [
        candidate
        for strip in (rows, _first_columns(image))
        for values, order, depth in product(_channel_values(strip), _BIT_ORDERS, (1, 2))
        if _starts_promisingly(_pack(values[:_PIXELS_PROBED], order, depth))
        for candidate in _readings(_pack(values, order, depth))
    ]
    text, evidence = _read_to_terminator(_pack(_as_rgba(rows)[:, :3]))
    candidates.append((text, evidence + _USUAL_WAY_EVIDENCE))
    text, evidence = max(candidates, key=lambda candidate: candidate[1])
    return tidy(text) if evidence >= _MIN_EVIDENCE else None


def _starts_promisingly(start: bytes) -> bool:
    """Spares reading a whole stream when its first bytes are nothing like a message."""
    return any(evidence >= _MIN_EVIDENCE / 2 for _, evidence in _readings(start[:64]))


def _channel_values(strip: Image.Image) -> Iterator[np.ndarray]:
    if strip.mode in ("P", "I;16"):  # palette indices, or greys that RGBA would clip
        yield np.asarray(strip)
    pixels = _as_rgba(strip)
    for channels in _CHANNEL_ORDERS:
        if "A" not in channels or strip.has_transparency_data:
            yield pixels[:, ["RGBA".index(channel) for channel in channels]]


def _readings(stream: bytes) -> Iterator[tuple[str, float]]:
    """Each way to read the start of `stream` as a message, with the evidence for it."""
    yield _read_to_terminator(stream)
    for (size, bonus), order, unit in product(_LENGTH_EVIDENCE.items(), _BIT_ORDERS, (1, 8)):
        length, rest = divmod(int.from_bytes(stream[:size], order), unit)
        if rest or not 3 <= length < 1 << 20:
            continue
        body = stream[size : size + length][:MAX_TEXT_BYTES]
        text = printable_start(body)
        if len(text.encode()) >= max(3, len(body) - 3 * (length > len(body))):
            yield text, most_wordlike_start(text)[1] + bonus
    for size in _LENGTH_EVIDENCE:  # a header that is not understood
        yield _read_to_terminator(stream[size:])
    for encoding in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
        # Only Latin letters: almost any two bytes are some character in UTF-16.
        latin = re.split("[^\0-\xff]", printable_start(stream, encoding).lstrip("\ufeff"))[0]
        yield most_wordlike_start(latin)


def _read_to_terminator(stream: bytes) -> tuple[str, float]:
    printable = printable_start(stream)
    if encoded := _ENCODED.match(printable):
        distinct_triples = {encoded[0][at : at + 3] for at in range(len(encoded[0]) - 2)}
        if len(distinct_triples) >= 28 and len(set(encoded[0])) >= 14:
            return encoded[0], _MIN_EVIDENCE
    whole = _TERMINATOR.split(printable, maxsplit=1)[0]
    text, evidence = most_wordlike_start(whole)
    terminated = whole != printable or stream.startswith(b"\0", len(printable.encode()))
    if terminated and len(whole) - len(text) <= 8:
        return whole, evidence + _TERMINATOR_EVIDENCE
    return most_wordlike_start(printable)


def _later_sentence(pixels: np.ndarray) -> str | None:
    """A sentence that starts at any pixel, as after `stegano`'s `shift` or a long header."""
    values = pixels[:, :3].ravel()
    sentences = (find_sentence(_pack(values[offset:])) for offset in range(8))
    return next(filter(None, sentences), None)


def _red_message(pixels: np.ndarray) -> str | None:
    """`stegano.red` puts the length in the first pixel's red and a character in each next."""
    length = int(pixels[0, 0])
    used = pixels[1 : length + 1].astype(int)
    text = printable_start(bytes(used[:, 0].tolist()), "latin-1")
    if length < 5 or len(text) < length:
        return None
    # In a real picture red moves with green and blue. Written red jumps about alone.
    red, green, blue, _ = np.abs(np.diff(used, axis=0)).mean(axis=0)
    jumps_alone = red > 6 + 2 * max(green, blue)
    needed = 10 if jumps_alone else 60
    in_words = jumps_alone or text.count(" ") >= max(3, length / 12)
    return tidy(text) if in_words and most_wordlike_start(text)[1] >= needed else None
