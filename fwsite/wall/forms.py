import re
from collections.abc import Iterable
from contextlib import suppress

from flask_wtf.file import FileField
from wtforms import BooleanField, Field, SelectMultipleField, StringField, ValidationError

from fwsite.matching import InvalidWord, clean_word
from fwsite.models.posts import MAX_ALT_TEXT, MAX_BODY, Post
from fwsite.screening import MAX_PICTURE_BYTES
from fwsite.wall.drafts import Draft
from fwsite.web.fields import Form, choices, line, paragraphs

_SIGNS_AROUND = re.compile(r"^[.,;:!?\"'“”‘’()\[\]…@#]+|[.,;:!?\"'“”‘’()\[\]…]+$")


class MessageForm(Form):
    body = paragraphs("Your message", MAX_BODY)
    picture = FileField("Picture", description="JPEG, PNG, WebP, GIF, HEIC or AVIF, up to 10 MB.")
    alt_text = line("Describe it for people who cannot see it", MAX_ALT_TEXT)
    submission = StringField()

    def __init__(self, kind: str, target: Post | None = None) -> None:
        edited = target if kind == "edit" else None
        super().__init__(data={"body": edited.body, "alt_text": edited.alt_text} if edited else {})
        self.kind, self.target = kind, target
        self.upload = self.picture.data if kind == "post" else None
        self.has_picture = bool(self.upload or (edited and edited.picture))

    def validate_body(self, field: Field) -> None:
        if not field.data and not self.has_picture:
            raise ValidationError("Write something first.")

    @property
    def changes_nothing(self) -> bool:
        if self.kind != "edit" or self.target is None:
            return False
        alt_text = self.alt_text.data if self.has_picture else ""
        return (self.body.data, alt_text) == (self.target.body, self.target.alt_text)

    def draft(self, distress: float) -> Draft:
        return Draft(
            self.body.data,
            self.kind,
            self.target.id if self.target else None,
            self.alt_text.data if self.has_picture else "",
            # One byte past the limit is enough to be refused.
            self.upload.read(MAX_PICTURE_BYTES + 1) if self.upload else None,
            self.upload.filename if self.upload else "",
            self.submission.data or "",
            distress,
        )


class MuteWordsForm(Form):
    words = SelectMultipleField("Words in this message")
    on_wall = BooleanField("Also block these words on my wall")

    def __init__(self, texts: Iterable[str]) -> None:
        super().__init__()
        offered = {}
        for piece in " ".join(texts).lower().split():
            # In a filter a star is a wildcard, and here it is most often a mask.
            if "*" not in piece:
                with suppress(InvalidWord):
                    word = clean_word(_SIGNS_AROUND.sub("", piece))
                    offered[word] = word
        self.words.choices = choices(offered)

    def validate_words(self, field: Field) -> None:
        if not field.data:
            raise ValidationError("Tick at least one word.")
