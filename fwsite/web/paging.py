"""One page of a long list, without counting the list."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from flask import request
from sqlalchemy import Select

from fwsite.models.base import MAX_ID, db

PAGE_SIZE = 20
MAX_PAGE = 100_000
MAX_LEFT_OUT = 300  # for one page; past that it ends short, and the next one goes on
MAX_ROWS_COUNTED = 5000


@dataclass(frozen=True)
class Page:
    items: list[Any]
    number: int
    has_next: bool
    parameter: str
    ends_at: int | None = None  # the id after which the next page goes on

    def url(self, number: int) -> str:
        wanted: dict[str, object] = {**request.args.to_dict(), self.parameter: number}
        wanted.pop("before", None)
        if self.ends_at and number > self.number:
            wanted["before"] = self.ends_at
        return "?" + urlencode(wanted)


def page_number(parameter: str = "page") -> int:
    return min(max(request.args.get(parameter, 1, type=int), 1), MAX_PAGE)


def paginate(query: Select, size: int = PAGE_SIZE, parameter: str = "page") -> Page:
    number = page_number(parameter)
    rows = db.session.execute(query.limit(size + 1).offset((number - 1) * size)).all()
    items = [row[0] if len(row) == 1 else row for row in rows[:size]]
    return Page(items, number, len(rows) > size, parameter)


def paginate_passing(
    newest: Callable[[int, int], Select], passing: Callable[[Sequence[Any]], list[Any]]
) -> Page:
    """Full pages of the rows that pass, in one query that is read only as far as needed.

    `newest(count, before)` selects that many rows with an id under `before`, highest first.
    """
    number, before = page_number(), request.args.get("before", 0, type=int)
    # "Older" says where to go on. Without that, the rows of the earlier pages are counted off.
    skip, before = (0, before) if 0 < before < MAX_ID else ((number - 1) * PAGE_SIZE, MAX_ID)
    end = skip + PAGE_SIZE
    count = min(end + 1 + MAX_LEFT_OUT, MAX_ROWS_COUNTED)
    query = newest(count, before).execution_options(yield_per=PAGE_SIZE + 1)
    kept: list[Any] = []
    with db.session.execute(query) as rows:
        for batch in rows.scalars().partitions():
            kept += passing(batch)
            count, before = count - len(batch), batch[-1].id
            if len(kept) > end:
                return Page(kept[skip:end], number, True, "page", kept[end - 1].id)
    return Page(kept[skip:], number, count == 0, "page", before)
