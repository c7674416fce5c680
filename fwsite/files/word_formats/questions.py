"""A table whose column of words is not plain to see: the question to ask, and its answer."""

from collections import Counter
from typing import NamedTuple

from fwsite.files.errors import FileError, quoted
from fwsite.files.tables import TableRow, column_name

EVERY_CELL = 0
MAX_COLUMNS = 30
_USUAL_HEADINGS = ("id", "name", "type", "severity", "rating", "level", "language", "note", "notes")


class Answer(NamedTuple):
    column: int  # counted from 1, or EVERY_CELL
    has_heading: bool | None = None  # None leaves it to `starts_with_heading`


class WhichColumn(FileError):
    """Read the file again with an Answer. `samples` are the first cells of each column."""

    def __init__(self, rows: list[TableRow], has_heading: bool) -> None:
        self.has_heading = has_heading
        self.samples: dict[int, list[str]] = {}
        for index in range(min(max(len(row.cells) for row in rows), MAX_COLUMNS)):
            if cells := [row.cell(index) for row in rows if row.cell(index)]:
                self.samples[index + 1] = [quoted(cell) for cell in cells[:4]]
        if len(rows) == 1 and len(self.samples) == 2:
            first, second = (cells[0] for cells in self.samples.values())
            doubt = f"whether {second} is a filter or a replacement for {first}"
        else:
            doubt = "which column of this table holds the filters"
        super().__init__(f"Line {rows[0].line}: it is unclear {doubt}.")


def is_table(rows: list[TableRow]) -> bool:
    """Rather than a list with several words to a line, whose lines are ragged and never repeat."""
    later_cells = [cell for row in rows for cell in [cell for cell in row.cells if cell][1:]]
    if len(rows) < 2 or not later_cells:
        return False
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    distinct_words = {cell for cell in later_cells if not _is_number(cell)}
    is_regular = 2 * max(widths.values()) > len(rows)
    return is_regular or 4 * len(distinct_words) < 3 * len(later_cells)


def starts_with_heading(rows: list[TableRow]) -> bool:
    top, below = rows[0].cells[:MAX_COLUMNS], rows[1:]
    if not below:
        return False
    for index, cell in enumerate(top):
        cells = [row.cell(index) for row in below if row.cell(index)]
        if cell and cells and not _is_number(cell) and all(map(_is_number, cells)):
            return True
    if any(column_name(cell) in _USUAL_HEADINGS for cell in top):
        return True
    stands_out = all(cell[0].isupper() or "_" in cell for cell in top if cell)
    return stands_out and any(cell.islower() for cell in below[0].cells)


def is_word_and_replacement(rows: list[TableRow]) -> bool:
    """As Discourse downloads them: two full columns and no heading."""
    are_pairs = all(len(row.cells) == 2 and all(row.cells) for row in rows)
    if len(rows) < 2 or not are_pairs or starts_with_heading(rows):
        return False
    words = {row.cells[0] for row in rows if not _is_number(row.cells[0])}
    return 2 * len(words) > len(rows)


def _is_number(cell: str) -> bool:
    return cell.replace(".", "", 1).replace(",", "", 1).isdecimal()
