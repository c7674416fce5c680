"""For the statements that every message runs, most of them while other writers wait.

SQLite answers these in a fifth of the time that SQLAlchemy takes to send them. So SQLAlchemy
compiles each once, and the driver runs it. A database server gets them in the usual way.
"""

import sqlite3
from collections.abc import Callable
from typing import Any

from sqlalchemy import Dialect, Insert, Select, TextClause
from sqlalchemy.engine.interfaces import DBAPICursor
from sqlalchemy.exc import DBAPIError

from fwsite.models.base import db

Row = dict[str, Any]
Statement = Select | Insert | TextClause
Converters = dict[str, Callable[[Any], Any]]


class Prepared:
    """No value may be a list for IN, and a column that is left out must have a fixed default."""

    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self._compiled: dict[tuple[str, ...], _Compiled] = {}

    def run(self, **values: object) -> Row:
        """Return the first row, or {} if there is none."""
        connection = db.session().connection()
        if connection.dialect.name != "sqlite":
            result = connection.execute(self._statement, values)
            return dict(result.mappings().first() or {}) if result.returns_rows else {}
        names = tuple(values)  # they are the columns of an insert
        if names not in self._compiled:
            self._compiled[names] = _Compiled(self._statement, names, connection.dialect)
        return self._compiled[names].run(connection.connection.cursor(), values)


class _Compiled:
    """The SQL, with the conversions that SQLAlchemy would make, such as of times and JSON."""

    def __init__(self, statement: Statement, names: tuple[str, ...], dialect: Dialect) -> None:
        compiled: Any = statement.compile(dialect=dialect, column_keys=names)
        self._sql, self._order = compiled.string, compiled.positiontup
        self._constants: Row = {}
        self._to_database: Converters = {}
        for bind, name in compiled.bind_names.items():
            if not bind.required:
                self._constants[name] = bind.value
            if convert := bind.type.dialect_impl(dialect).bind_processor(dialect):
                self._to_database[name] = convert
        for column in compiled.insert_prefetch:  # those that an insert leaves to their defaults
            if not column.default.is_scalar:
                raise TypeError(f"A prepared insert needs a value for {column}.")
            self._constants[column.key] = column.default.arg
        returned = getattr(statement, "exported_columns", {}).items()
        self._columns = [name for name, _ in returned]
        self._from_database: Converters = {}
        for name, column in returned:
            if convert := column.type.dialect_impl(dialect).result_processor(dialect, None):
                self._from_database[name] = convert

    def run(self, cursor: DBAPICursor, values: Row) -> Row:
        sent = _converted(self._constants | values, self._to_database)
        try:
            cursor.execute(self._sql, [sent[name] for name in self._order])
            rows = cursor.fetchall()
        except sqlite3.Error as error:  # as SQLAlchemy would raise it, but without the values
            raise DBAPIError.instance(self._sql, None, error, sqlite3.Error) from error
        if not rows:
            return {}
        return _converted(dict(zip(self._columns, rows[0], strict=True)), self._from_database)


def _converted(row: Row, converters: Converters) -> Row:
    for name, convert in converters.items():
        row[name] = convert(row[name])
    return row
