"""Turn a file's bytes into text, whatever program saved it."""

import codecs
import re

from fwsite.files.errors import FileError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    b"{\\rtf": "a rich-text document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF89a": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"PK\x03\x04": "an archive or an Office document",
}
# Code pages that put single accented letters among ASCII ones, the commonest first, each
# with the letters that its languages use. Statistics cannot tell them apart in a short list.
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_LATIN_CODE_PAGES = {
    "cp1252": ("Western European (Windows)", _WESTERN_LETTERS + "ðþý"),
    "cp1250": ("Central European (Windows)", "áâäăąćčçďđéěęíîĺľłńňóôöőřśšşťţúůüűýźżž"),
    "mac_roman": ("Western European (Mac)", _WESTERN_LETTERS),
    "cp850": ("Western European (DOS)", _WESTERN_LETTERS),
}
_OTHER_CODE_PAGES = [
    *("cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "cp874"),
    *("cp932", "euc_jp", "gb18030", "big5", "cp949"),
]
_SAMPLE_BYTES = 65536
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_HALF_WIDTH_KANA = re.compile("[\\uff61-\\uff9f]{3}")
_LINE_END = re.compile(r"\r\n?|\n")


def decode(data: bytes, *, forgiving: bool = False) -> tuple[str, str | None]:
    """Return the text, and the name of its encoding if that had to be guessed.

    With `forgiving`, a character that cannot be read becomes U+FFFD and nothing is guessed.
    """
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise FileError(f"This file is {kind}. Save it as CSV or plain text and try again.")
    encoding, guess = _declared_encoding(data), None
    try:
        text = data.decode(encoding or "utf-8", "replace" if forgiving else "strict")
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(data):
            before = data[: error.start].decode(encoding or "utf-8", "replace")
            raise FileError(
                f"Line {_last_line(before)} holds a character that is damaged or in another "
                "encoding than the rest. Retype it and save the file as UTF-8."
            ) from None
        text, guess = _decode_legacy(data)
    # One stray control character can be in anybody's text. Many mean that it is not text.
    sample = text[:_SAMPLE_BYTES]
    controls = list(_CONTROL.finditer(sample))
    if len(controls) * 50 > len(sample):
        line = _last_line(sample[: controls[0].start()])
        raise FileError(f"Line {line} holds data that is not text. Save the file as CSV (UTF-8).")
    return text.lstrip("\ufeff").rstrip("\x1a"), guess


def _last_line(text: str) -> int:
    return len(_LINE_END.findall(text)) + 1


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every ASCII character.
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > max(4 * min(even, odd), len(sample) / 40):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "ignore")
    damaged = len(data) - len(text.encode())
    return len(text) - len(text.encode("ascii", "ignore")) >= damaged


def _decode_legacy(data: bytes) -> tuple[str, str]:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    encoding = min(_LATIN_CODE_PAGES, key=lambda page: _oddness(sample, page))
    name = _LATIN_CODE_PAGES[encoding][0]
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    fits_latin = not _oddness(sample, encoding) and re.search(rb"[a-z][\x80-\xff]", sample)
    if in_runs * 2 > high and not fits_latin:
        encoding = name = _detect(sample, _OTHER_CODE_PAGES)
    elif _oddness(sample, encoding) * 3 > high:
        encoding = name = _detect(sample, [*_LATIN_CODE_PAGES, *_OTHER_CODE_PAGES])
    try:
        return data.decode(encoding), name
    except UnicodeDecodeError:
        raise _unknown_encoding() from None


def _oddness(sample: bytes, code_page: str) -> int:
    """Count the characters that would be surprising if this were the right code page."""
    letters = _LATIN_CODE_PAGES[code_page][1]
    text = sample.decode(code_page, "replace")
    unusual = re.findall(rf"(?i)[^\x00-\x7f{letters}‘’“”„–—…€£°«»¿¡·©®™\xa0]", text)
    misplaced = re.findall(r"[a-z][À-ÖØ-ÞŠŽŒŚŹŻ‘“„£¡¿©®]|[…”™][a-z]", text)
    return len(unusual) + len(misplaced)


def _detect(sample: bytes, code_pages: list[str]) -> str:
    from charset_normalizer import from_bytes

    whole_lines = sample.rpartition(b"\n")[0] if len(sample) == _SAMPLE_BYTES else sample
    # A short list of words in Cyrillic letters is too little for the detector's statistics.
    if re.fullmatch(r"(?:[А-ЯЁ]?[а-яёіїє]++|[\x00-\x7f])++", sample.decode("cp1251", "replace")):
        vowels = len(re.findall(rb"[\xe0\xe5\xe8\xee\xf3\xfb\xff]", sample))
        if vowels * 3 >= len(re.findall(rb"[\x80-\xff]", sample)):
            return "cp1251"
    for candidate in from_bytes(whole_lines, cp_isolation=code_pages):
        if not _HALF_WIDTH_KANA.search(str(candidate)):  # what other scripts turn into in cp932
            return candidate.encoding
    raise _unknown_encoding()


def _unknown_encoding() -> FileError:
    return FileError("This file is not text in a known encoding. Save it as CSV (UTF-8).")
