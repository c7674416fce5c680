"""Changes to a list of filter words: a member's, or with no owner the site's."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from sqlalchemy import ColumnElement, delete, insert, update

from fwsite.classifier import ModelFileError
from fwsite.engine.categories import suggest_category
from fwsite.engine.policy import MAX_ALLOWED_WORDS, MAX_LIST_SIZE, list_size
from fwsite.engine.who import username
from fwsite.files.entries import WordEntry
from fwsite.filters.classifiers import active_model
from fwsite.matching import MAX_WORDS, word_key
from fwsite.models.admin_log import log_action
from fwsite.models.base import db
from fwsite.models.words import (
    AllowedWord,
    FilterWord,
    allowed_words,
    changing_policy,
    owned_by,
    word_keys,
)


class ListError(ValueError):
    """A change that the list cannot take. The text says why."""


@contextmanager
def refusal_into(errors: list[str]) -> Iterator[None]:
    """Shows a ListError beside the form, which so keeps what was typed."""
    try:
        yield
    except ListError as error:
        errors.append(str(error))


@dataclass(frozen=True)
class WordListEditor:
    owner_id: int | None
    editor: str

    def log(self, action: str, /, **details: object) -> None:
        if self.owner_id is None:
            log_action(self.editor, action, **details)

    def add(self, entries: Sequence[WordEntry]) -> list[WordEntry]:
        """Returns those that were new."""
        with changing_policy(self.owner_id):
            if not (new := self.new_among(entries)):
                raise ListError(f"“{entries[0].word}” is already a filter.")
            self.insert_new(new)
            for entry in new:
                self.log("add site word", word=entry.word)
        return new

    def change(self, word_id: int, entry: WordEntry) -> None:
        with changing_policy(self.owner_id):
            others = [key for key, known in word_keys(self.owner_id).items() if known != word_id]
            if word_key(entry.word) in others:
                raise ListError(f"“{entry.word}” is already a filter.")
            _check_size([*others, entry.word])
            chosen = update(FilterWord).where(owned_by(self.owner_id), FilterWord.id == word_id)
            db.session.execute(chosen.values(self._columns(entry)))
            self.log("change site word", word=entry.word)

    def change_many(self, which: ColumnElement[bool], **values: str) -> int:
        statement = update(FilterWord).where(owned_by(self.owner_id), which).values(values)
        with changing_policy(self.owner_id):
            words = db.session.scalars(statement.returning(FilterWord.word)).all()
            self._log_many("change site words", words, **values)
        return len(words)

    def delete_many(self, which: ColumnElement[bool]) -> int:
        statement = delete(FilterWord).where(owned_by(self.owner_id), which)
        with changing_policy(self.owner_id):
            words = db.session.scalars(statement.returning(FilterWord.word)).all()
            self._log_many("delete site words", words)
        return len(words)

    def new_among(self, entries: Sequence[WordEntry]) -> list[WordEntry]:
        known = word_keys(self.owner_id)
        new = [entry for entry in entries if word_key(entry.word) not in known]
        if len(known) + len(new) > MAX_WORDS:
            raise ListError(
                f"A list holds at most {MAX_WORDS:,} filters, and this would make "
                f"{len(known) + len(new):,}. Delete some first."
            )
        _check_size([*known, *(entry.word for entry in new)])
        return new

    def insert_new(self, entries: Sequence[WordEntry]) -> int:
        """Call inside `changing_policy`."""
        if new := self.new_among(entries):
            db.session.execute(insert(FilterWord), [self._columns(entry) for entry in new])
        return len(new)

    def insert_allowed(self, words: Sequence[str]) -> None:
        """Call inside `changing_policy`."""
        known = {allowed.key for allowed in allowed_words(self.owner_id)}
        new = {key: word for word in words if (key := word_key(word)) not in known}
        if len(known) + len(new) > MAX_ALLOWED_WORDS:
            raise ListError(f"A wall has at most {MAX_ALLOWED_WORDS} allowed words.")
        db.session.add_all(
            AllowedWord(owner_id=self.owner_id, word=word, key=key) for key, word in new.items()
        )

    def _log_many(self, action: str, words: Sequence[str], /, **values: str) -> None:
        if words:
            self.log(action, count=len(words), words=", ".join(words[:20]), **values)

    def _columns(self, entry: WordEntry) -> dict[str, object]:
        chosen = entry.only_for is not None and self.owner_id is not None
        return {
            "owner_id": self.owner_id,
            "word": entry.word,
            "key": word_key(entry.word),
            "category": entry.category,
            "action": entry.action or "block",
            "exact": entry.exact,
            "applies_to": "both" if self.owner_id is None else entry.applies_to,
            "expires_at": entry.expires_at,
            "only_for": list(map(username, entry.only_for or ())) if chosen else None,
        }


def categorised(entry: WordEntry) -> WordEntry:
    try:
        category = entry.category or suggest_category(entry.word, active_model())
    except ModelFileError:
        category = "other"
    return replace(entry, category=category)


def _check_size(filters: list[str]) -> None:
    if list_size(filters) > MAX_LIST_SIZE:
        raise ListError(f"A list's phrases may have {MAX_LIST_SIZE:,} words and signs in all.")
