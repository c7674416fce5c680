"""Tell bytes that somebody wrote from bytes that only happen to be printable."""

import codecs
import math
import re
import unicodedata
from itertools import islice

MAX_TEXT_LENGTH = 5_000
# Enough bytes for the longest text in the widest encoding.
MAX_TEXT_BYTES = 4 * MAX_TEXT_LENGTH

_UNPRINTABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffd-\uffff]")
_SENTENCE = re.compile(rb"(?:[A-Za-z']{1,16}[,.!?:;]? ){3}[ -~\x80-\xff\t\r\n]{2,5000}")
_MAX_RUNS_WEIGHED = 50

# Rough shares of a text, pooled over languages written in Latin letters.
_LETTER_SHARES = {"eaotin": 0.06, "srhld": 0.038, "umcygwp": 0.018, "fbkv": 0.01, "jxzq": 0.002}
_SHARES = {letter: share for letters, share in _LETTER_SHARES.items() for letter in letters}
_SHARES |= {" ": 0.15, ".": 0.008, ",": 0.008, "'": 0.004, "!": 0.004, "\n": 0.004}
_SHARES |= dict.fromkeys("0123456789:/-?", 0.003)
_RARE_SHARE = 0.0005


def tidy(text: str) -> str:
    """Make `text` bounded and fit to store and show."""
    return _UNPRINTABLE.sub(" ", text[:MAX_TEXT_LENGTH]).strip()


def as_text(data: bytes) -> str | None:
    """Decode `data` if nearly all of it is text, in any encoding that metadata uses."""
    data = data[:MAX_TEXT_BYTES]
    for encoding in _likely_encodings(data):
        try:
            # An incremental decoder forgives a last character that the limit cut in half.
            text = codecs.getincrementaldecoder(encoding)().decode(data).strip("\0\ufeff")
        except UnicodeError:
            continue
        if encoding == "cp1252" and sum(not char.isascii() for char in text) > 0.3 * len(text):
            continue
        if text and len(_UNPRINTABLE.findall(text)) <= 0.1 * len(text):
            return tidy(text)
    return None


def _likely_encodings(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-32", "utf-16"]
    used = data.strip(b"\0")
    if used.count(0) <= 0.25 * len(used):
        return ["utf-8", "cp1252"]
    order = "le" if data[1::2].count(0) > data[::2].count(0) else "be"
    return [f"utf-32-{order}", f"utf-16-{order}"]


def printable_start(data: bytes, encoding: str = "utf-8") -> str:
    """The text that `data` starts with, up to the first thing that is not printable."""
    text = data[:MAX_TEXT_BYTES].decode(encoding, "replace")
    return _UNPRINTABLE.split(text, maxsplit=1)[0]


def most_wordlike_start(text: str) -> tuple[str, float]:
    """The start of `text` that is most like writing, and the evidence for that in bits.

    The evidence is the log of the odds of writing against random bytes. A pair of characters
    counts only once, because gradients and patterns repeat themselves and writing moves on.
    """
    seen = set()
    evidence = fit = best_fit = best_evidence = 0.0
    best_end = 0
    for end, char in enumerate(text, start=1):
        previous = text[end - 2] if end > 1 else ""
        bits = _bits_for_writing(previous, char)
        fit += bits
        if bits < 0 or (previous != char and (previous, char) not in seen):
            evidence += bits
        seen.add((previous, char))
        if fit > best_fit:
            best_fit, best_evidence, best_end = fit, evidence, end
    return text[:best_end], best_evidence


def _bits_for_writing(previous: str, char: str) -> float:
    if not char.isascii():
        if unicodedata.category(char)[0] not in "LMPS":
            return -4
        # Letters of one script lie close together; random ones do not.
        if previous and abs(ord(char) - ord(previous)) < 96:
            return 6
        return 5 if ord(char) >= 0x3000 else 0.5
    share = _SHARES.get(char.lower(), _RARE_SHARE)
    if char.isupper():
        share *= 0.7 if previous.isupper() else 0.03 if previous.islower() else 0.3
    return math.log2(256 * share)


def find_sentence(data: bytes, min_evidence: float = 70) -> str | None:
    """The first run of several words anywhere in otherwise binary data."""
    for run in islice(_SENTENCE.finditer(data), _MAX_RUNS_WEIGHED):
        text, evidence = most_wordlike_start(printable_start(run[0]))
        if evidence >= min_evidence:
            return tidy(text)
    return None
