"""Finds posts by their words, with the database's own full-text index.

The database keeps the index itself: FTS5 with triggers in SQLite, an index on an expression in
PostgreSQL. Migration 0004 makes it. It has no model, and copying the rows rebuilds it.
"""

from sqlalchemy import ColumnElement, Select, column, func, literal_column, table, text

from fwsite.models.base import db
from fwsite.models.posts import Post, posts_with_members

MAX_SEARCH_WORDS = 8

_FTS = table("post_search", column("rowid"), column("post_search"))
# As in the index, or PostgreSQL would not use it. "simple" keeps what "english" drops: "Will".
_WORDS = "regexp_replace(posts.body || ' ' || posts.alt_text, '[[:punct:]]', ' ', 'g')"
_VECTOR = f"(to_tsvector('english', {_WORDS}) || to_tsvector('simple', {_WORDS}))"


def is_search_index(name: str | None) -> bool:
    """FTS5 keeps several tables whose names start alike."""
    return (name or "").startswith(_FTS.name)


def search_words(query: str) -> list[str]:
    return [word for word in query.split() if any(map(str.isalnum, word))]


def posts_with(words: list[str], wanted: ColumnElement[bool], newest: int, before: int) -> Select:
    """Those that have every word. No sign in a word is an operator."""
    query = posts_with_members().where(wanted).limit(newest)
    if db.engine.dialect.name == "postgresql":
        return query.where(*map(_has_word, words), Post.id < before).order_by(Post.id.desc())
    phrases = " ".join('"' + word.replace('"', " ") + '"' for word in words)
    # Ordered by the index's own ids, so that it is read only as far as the page needs.
    query = query.join(_FTS, _FTS.c.rowid == Post.id).where(_FTS.c.post_search.match(phrases))
    return query.where(_FTS.c.rowid < before).order_by(_FTS.c.rowid.desc())


def _has_word(word: str) -> ColumnElement[bool]:
    bare = func.regexp_replace(word, "[[:punct:]]", " ", "g")
    stemmed = func.plainto_tsquery(literal_column("'english'"), bare)
    as_typed = func.plainto_tsquery(literal_column("'simple'"), bare)
    return literal_column(_VECTOR).bool_op("@@")(stemmed.op("||")(as_typed).self_group())


def erase_deleted_words() -> None:
    """FTS5 only marks a deleted post's words, until its index is merged."""
    if db.engine.dialect.name == "sqlite":
        db.session.execute(text("INSERT INTO post_search (post_search) VALUES ('optimize')"))
