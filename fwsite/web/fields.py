"""Form fields that tidy what was typed and state their limits."""

from collections.abc import Iterable, Mapping
from typing import Any

from flask import abort, render_template, request
from flask_wtf import FlaskForm
from wtforms import FileField, FloatField, IntegerField, SelectChoice, StringField, TextAreaField
from wtforms.validators import DataRequired, InputRequired, Length, NumberRange, Optional
from wtforms.widgets import NumberInput

from fwsite.web.directions import without_controls


class Form(FlaskForm):
    class Meta:
        csrf = False  # checked for every request, before the view

    def process(self, *args: Any, **kwargs: Any) -> None:
        for name in request.files:
            field = name.partition("-")[0]  # "levels-hate" is a part of "levels"
            if field in self and not isinstance(self[field], FileField):
                abort(400, "A file was sent in a field that takes text.")
        super().process(*args, **kwargs)


def render_form(template: str, **context: Any) -> tuple[str, int]:
    """A form page. After a POST it comes back only because it was refused."""
    return render_template(template, **context), 400 if request.method == "POST" else 200


def choices(labels: Mapping[str, str], keys: Iterable[str] | None = None) -> list[SelectChoice]:
    return [SelectChoice(key, labels[key]) for key in (labels if keys is None else keys)]


def line(label: str, limit: int, *checks: Any, required: bool = False, **more: Any) -> StringField:
    validators = [*_text_checks(limit, required), *checks]
    return StringField(label, validators, filters=[_one_line], **more)


def paragraphs(label: str, limit: int, *checks: Any, **more: Any) -> TextAreaField:
    validators = [*_text_checks(limit, required=False), *checks]
    return TextAreaField(label, validators, filters=[_plain_newlines], **more)


def whole_number(label: str, highest: int, required: bool = False, **more: Any) -> IntegerField:
    bounds = NumberRange(1, highest, f"Enter a whole number from 1 to {highest:,}.")
    return _WholeNumber(label, [_presence(required), bounds], **more)


def fraction(label: str, required: bool = False, **more: Any) -> FloatField:
    checks = [_presence(required), NumberRange(0, 1, "Enter a number from 0 to 1.")]
    return FloatField(label, checks, widget=NumberInput(step="0.01"), **more)


class _WholeNumber(IntegerField):
    def process_formdata(self, valuelist: list[str]) -> None:
        # NumberRange overflows on a number with hundreds of digits.
        super().process_formdata(["-1" if len(value) > 20 else value for value in valuelist])


def _presence(required: bool) -> Any:
    return InputRequired("Fill this in.") if required else Optional()


def _text_checks(limit: int, required: bool) -> list[Any]:
    length = Length(max=limit, message=f"Use at most {limit:,} characters.")
    return [DataRequired("Fill this in."), length] if required else [length]


def _one_line(text: str | None) -> str:
    return " ".join(filter(None, map(without_controls, (text or "").split())))


def _plain_newlines(text: str | None) -> str:
    return (text or "").replace("\r\n", "\n").strip()
