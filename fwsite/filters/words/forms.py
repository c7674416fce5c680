from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from flask_wtf.file import FileField
from wtforms import (
    BooleanField,
    Field,
    RadioField,
    SelectField,
    SelectMultipleField,
    TextAreaField,
    ValidationError,
)

from fwsite.files.entries import WordEntry
from fwsite.files.word_lists import split_typed_words
from fwsite.matching import MAX_WORD_LENGTH, InvalidWord, clean_word
from fwsite.models.members import Member
from fwsite.models.words import FilterWord
from fwsite.vocabulary import WORD_CATEGORIES
from fwsite.web import labels
from fwsite.web.fields import Form, choices, line

_LIFETIMES = {"day": 1, "week": 7, "month": 30}
_AUDIENCES = {"everyone": "Everyone, future friends included", "chosen": "Only friends I choose"}
_EXPIRIES = {"never": "Never", "day": "In a day", "week": "In a week", "month": "In 30 days"}


def _usable_word(_form: Form, field: Field) -> None:
    try:
        if not field.errors:
            field.data = clean_word(field.data)
    except InvalidWord as error:
        raise ValidationError(str(error)) from None


class WordForm(Form):
    word = line("Word or phrase", MAX_WORD_LENGTH, _usable_word, required=True)
    category = SelectField(
        "Category",
        choices=choices({"": "Suggest one"}) + choices(labels.CATEGORIES, WORD_CATEGORIES),
        default="",
        filters=[lambda value: (value or "").strip().lower()],
    )
    action = SelectField(
        "What happens",
        choices=choices(labels.ACTIONS),
        default="block",
        description="Your rules then judge what is left, and the strictest wins.",
    )
    exact = BooleanField("Exact spelling only", description="No plurals, endings or disguises.")
    applies_to = SelectField("Where", choices=choices(labels.PLACES), default="both")
    expiry = SelectField("Expires", default="never")
    audience = RadioField("Applies to", choices=choices(_AUDIENCES), default="everyone")
    friends = SelectMultipleField("Friends")

    def __init__(self, friends: list[Member], existing: FilterWord | None = None) -> None:
        data: dict[str, Any] = {}
        if existing:
            data["expiry"] = "keep" if existing.expires_at else "never"
            data["audience"] = "everyone" if existing.only_for is None else "chosen"
            data["friends"] = existing.only_for
        super().__init__(obj=existing, data=data)
        self._expires_at = existing.expires_at if existing else None
        self.expiry.choices = choices(
            ({"keep": f"Keep: {self._expires_at:%d %b %Y}"} if self._expires_at else {}) | _EXPIRIES
        )
        # A filter goes on naming somebody who is no longer a friend.
        self.members = {friend.username: friend for friend in friends}
        named = dict.fromkeys([*(data.get("friends") or ()), *self.members], "")
        self.friends.choices = choices(named)  # the page labels them for its reader

    def validate_friends(self, field: Field) -> None:
        if self.audience.data == "chosen" and not field.data:
            raise ValidationError("Choose at least one friend.")

    def entry(self, now: datetime) -> WordEntry:
        expires_at = self._expires_at if self.expiry.data == "keep" else None
        if self.expiry.data in _LIFETIMES:
            expires_at = now.replace(microsecond=0) + timedelta(days=_LIFETIMES[self.expiry.data])
        return WordEntry(
            self.word.data,
            self.category.data or None,
            self.action.data,
            self.exact.data,
            expires_at,
            tuple(self.friends.data) if self.audience.data == "chosen" else None,
            applies_to=self.applies_to.data,
        )


class NewWordsForm(WordForm):
    """Takes several at once. When a filter is edited, a comma is part of its phrase."""

    word = line(
        "Word or phrase",
        10 * MAX_WORD_LENGTH,
        required=True,
        render_kw={"placeholder": "Separate several with commas"},
    )

    def validate_word(self, field: Field) -> None:
        try:
            self._words = [] if field.errors else split_typed_words(field.data)
        except ValueError as error:
            raise ValidationError(str(error)) from None

    def entries(self, now: datetime) -> list[WordEntry]:
        return [replace(self.entry(now), word=word) for word in self._words]


class AllowedWordForm(Form):
    allowed = line("Allowed word or phrase", MAX_WORD_LENGTH, _usable_word, required=True)


class UploadForm(Form):
    """A list, as a file or pasted."""

    file = FileField("Choose a file")
    pasted = TextAreaField("Or paste a list")

    def content(self, limit: int) -> bytes:
        """At most one byte past the limit, which is enough for the reader to refuse it."""
        if self.file.data:
            return self.file.data.read(limit + 1)
        return (self.pasted.data or "").encode()

    def validate_pasted(self, field: Field) -> None:
        if not self.file.data and not (field.data or "").strip():
            raise ValidationError("Choose a file or paste a list.")

    def refuse(self, reason: Exception) -> None:
        (self.file if self.file.data else self.pasted).errors = [str(reason)]
