"""One page of a long list, without counting the list."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from flask import request
from sqlalchemy import Select

from fwsite.models.base import db

PAGE_SIZE = 20
MAX_PAGE = 100_000


@dataclass(frozen=True)
class Page:
    items: list[Any]
    number: int
    has_next: bool
    parameter: str

    def url(self, number: int) -> str:
        return "?" + urlencode({**request.args.to_dict(), self.parameter: number})


def page_number(parameter: str = "page") -> int:
    return min(max(request.args.get(parameter, 1, type=int), 1), MAX_PAGE)


def paginate(query: Select, size: int = PAGE_SIZE, parameter: str = "page") -> Page:
    number = page_number(parameter)
    rows = db.session.execute(query.limit(size + 1).offset((number - 1) * size)).all()
    items = [row[0] if len(row) == 1 else row for row in rows[:size]]
    return Page(items, number, len(rows) > size, parameter)
