"""Read an instructor's table of labelled messages, as people and spreadsheets save it."""

import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from fwsite.files import tables
from fwsite.files.errors import FileError
from fwsite.vocabulary import ABUSE_CLASSES, SCORE_NAMES

_MAX_BYTES = 200 * 2**20
_SYNONYMS = {
    "text": "message messages comment comment_text body post tweet content sentence",
    "context": "topic",
    "label": "labels class classes category categories",
    "neutral": "none ok clean normal neither not_toxic non_toxic",
    "nonneutral": "non_neutral not_neutral toxic abusive abuse",
    "violence": "violent threat threats",
    "vulgar": "vulgarity obscene profanity",
    "offensive": "offence offense insult insults",
    "hate": "hateful hate_speech identity_hate identity_attack",
    "sex": "sexual sexual_explicit",
    "political": "politics",
}
_MEANING = {word: name for name, words in _SYNONYMS.items() for word in (name, *words.split())}
_LABELS = ("neutral", *SCORE_NAMES)
_YES = frozenset(["yes", "y", "true", "t", "x", "✓", "wahr", "vrai", "vero", "verdadero", "ja"])
_NO = frozenset(["no", "n", "false", "f", "falsch", "faux", "falso", "nein"])
_BLANK = frozenset(["", "-", "?", "na", "n/a", "#n/a", "nan", "null"])


@dataclass(frozen=True)
class Labelled:
    text: str
    labels: Mapping[str, int]
    """0 or 1 by score name. A missing name is unknown."""
    context: str = ""
    weight: float = 1.0
    family: str = ""
    """Rows of one family are near copies, so a split keeps them on one side."""


def read_labelled(path: Path) -> list[Labelled]:
    """Read CSV, gzipped CSV or xlsx. Raises FileError, naming the file and the line."""
    try:
        rows = _labelled_rows(tables.read_rows(_unzipped(path.read_bytes()), max_bytes=_MAX_BYTES))
    except FileError as error:
        raise FileError(f"{path}: {error}") from error
    except (OSError, EOFError, zlib.error) as error:
        raise FileError(f"{path} cannot be read: {error}.") from error
    if not rows:
        raise FileError(f"{path} has no labelled messages.")
    return rows


def _unzipped(data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MAX_BYTES + 1)
    return data


def _labelled_rows(table: Sequence[tables.TableRow]) -> list[Labelled]:
    columns, body = _columns_and_body(table)
    # A column that has ticks and blanks, but never a "no", means "no" by a blank.
    ticked = {
        name
        for name in columns.keys() & _LABELS
        if {_truth(row.cell(columns[name]), row.line) for row in body} == {1, None}
    }
    rows = [
        Labelled(
            row.cell(columns["text"]),
            _labels(row, columns, ticked),
            row.cell(columns.get("context")),
        )
        for row in body
    ]
    return [row for row in rows if row.text and row.labels]


def _columns_and_body(
    table: Sequence[tables.TableRow],
) -> tuple[dict[str, int], list[tables.TableRow]]:
    if not table:
        raise FileError("The file is empty.")
    at = tables.find_header(table, _MEANING)
    header = table[at].cells if at is not None else ()
    meanings = [_MEANING.get(tables.column_name(cell)) for cell in header]
    columns = {name: meanings.index(name) for name in meanings if name}
    # A column under its proper name beats one under a synonym.
    columns |= {
        tables.column_name(c): i for i, c in enumerate(header) if tables.column_name(c) in _SYNONYMS
    }
    if at is not None and "text" in columns and columns.keys() & {"label", *_LABELS}:
        body = [row for row in table[at + 1 :] if row.cells != header]
        if long := next((row for row in body if any(row.cells[len(header) :])), None):
            raise FileError(
                f"Line {long.line} has more cells than the header. Put quotation marks around a "
                "message that contains the separator."
            )
        return columns, body
    if all(len(row.cells) == 2 for row in table):
        for label in (1, 0):
            if _MEANING.get(tables.column_name(table[0].cell(label))) in _LABELS:
                return {"text": 1 - label, "label": label}, list(table)
    raise FileError(
        'The header needs a "text" column, and either a "label" column or a column for each '
        f"class ({', '.join(SCORE_NAMES)})."
    )


def _labels(row: tables.TableRow, columns: dict[str, int], ticked: set[str]) -> dict[str, int]:
    labels = _named_labels(row.cell(columns.get("label")), row.line)
    for name in columns.keys() & _LABELS:
        truth = _truth(row.cell(columns[name]), row.line)
        if truth is not None or name in ticked:
            labels[name] = truth or 0
    if "neutral" in labels:
        labels.setdefault("nonneutral", 1 - labels.pop("neutral"))
    classes = [labels.get(name) for name in ABUSE_CLASSES if name in columns]
    if "nonneutral" not in columns and set(classes) == {0}:
        labels.setdefault("nonneutral", 0)
    return labels


def _named_labels(cell: str, line: int) -> dict[str, int]:
    if cell.casefold() in _BLANK:
        return {}
    words = [tables.column_name(part) for part in re.split(r"[,;|+/&]", cell) if part.strip()]
    if not all(word in _MEANING for word in words):
        words = tables.column_name(cell).split("_")
    names = {_MEANING.get(word) for word in words}
    if not names <= set(_LABELS):
        try:
            return {"nonneutral": _truth(cell, line) or 0}
        except FileError:
            raise FileError(
                f'Line {line} has the unknown label "{cell[:40]}". Use {", ".join(_LABELS)}.'
            ) from None
    if "nonneutral" in names and names.isdisjoint(ABUSE_CLASSES):
        return {"nonneutral": 1, "political": int("political" in names)}
    labels = {name: int(name in names) for name in SCORE_NAMES}
    return labels | {"nonneutral": int(not names.isdisjoint(ABUSE_CLASSES))}


def _truth(cell: str, line: int) -> int | None:
    """Read a yes or a no. A share of raters counts as yes from one half."""
    value = unicodedata.normalize("NFKC", cell).casefold().lstrip("'")
    if value in _BLANK:
        return None
    if value in _YES or value in _NO:
        return int(value in _YES)
    if re.fullmatch(r"\+?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?", value):
        share = float(value.replace(",", "."))
        if share <= 1:
            return int(share >= 0.5)
    raise FileError(f'Line {line} has "{cell[:40]}" where 1 or 0 (or yes or no) is expected.')
