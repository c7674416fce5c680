"""Bounds and cleans a request before any view sees it."""

import re
from collections.abc import Callable
from tempfile import SpooledTemporaryFile
from typing import IO, Any, TypeVar

from flask import Flask, Request, abort, current_app, request, session
from flask_login import current_user
from werkzeug.datastructures import ImmutableMultiDict, MultiDict
from werkzeug.routing import IntegerConverter, ValidationError

from fwsite.models.base import MAX_ID

MB = 1024 * 1024
MAX_FORM_BYTES = MB
# Past the largest file that any page takes, an upload is read to its end but not kept.
# The view can then refuse it with the rest of the form in hand.
_MAX_KEPT_UPLOAD = 17 * MB
_MAX_UPLOAD_REQUEST = 64 * MB
_MAX_UPLOAD_PARTS = 12
_SURROGATE = re.compile(r"[\ud800-\udfff]")  # half a character, which no database stores

View = TypeVar("View", bound=Callable[..., Any])


def takes_uploads(field_bytes: int = MAX_FORM_BYTES) -> Callable[[View], View]:
    def mark(view: View) -> View:
        view.upload_field_bytes = field_bytes  # type: ignore[attr-defined]
        return view

    return mark


class _CappedFile(SpooledTemporaryFile[bytes]):
    def write(self, data: Any) -> int:
        return super().write(data) if self.tell() <= _MAX_KEPT_UPLOAD else len(data)


class _Request(Request):
    def _get_file_stream(self, *_args: Any, **_kwargs: Any) -> IO[bytes]:
        return _CappedFile(max_size=MB // 2)


class _IdConverter(IntegerConverter):
    regex = r"[0-9]{1,10}"

    def to_python(self, value: str) -> int:
        if int(value) > MAX_ID:
            raise ValidationError
        return int(value)


def install(app: Flask) -> None:
    app.request_class = _Request
    app.url_map.converters["id"] = _IdConverter
    app.config.update(MAX_CONTENT_LENGTH=MAX_FORM_BYTES, MAX_FORM_MEMORY_SIZE=MAX_FORM_BYTES)
    app.before_request(_bound_and_clean)
    app.before_request(_drop_unseen_flashes)


def _bound_and_clean() -> None:
    view = current_app.view_functions.get(request.endpoint or "")
    field_bytes = getattr(view, "upload_field_bytes", None)
    if field_bytes and current_user.is_authenticated:
        multipart = request.mimetype == "multipart/form-data"
        request.max_content_length = _MAX_UPLOAD_REQUEST if multipart else field_bytes
        request.max_form_memory_size = field_bytes
        request.max_form_parts = _MAX_UPLOAD_PARTS
    request.args = _without_nul(request.args)
    form: MultiDict[str, str] = request.form
    if request.method == "POST" and request.is_json and request.get_data():
        if (fields := _json_fields()) is None:
            abort(400, "Send a form, or a JSON object whose values are text.")
        form = fields
    request.form = _without_nul(form)  # type: ignore[assignment]


def _json_fields() -> MultiDict[str, str] | None:
    """Flask-WTF takes a JSON body for a form, so it may hold only what a form can."""
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        return None
    if not isinstance(body, dict):
        return None
    fields = ImmutableMultiDict(body)
    values = (value for _, value in fields.items(multi=True))
    return fields if all(isinstance(v, str) and not _SURROGATE.search(v) for v in values) else None


def _without_nul(values: MultiDict[str, str]) -> MultiDict[str, str]:
    """PostgreSQL stores no NUL, and no keyboard types one."""
    pairs = list(values.items(multi=True))
    if not any("\0" in value for _, value in pairs):
        return values
    return ImmutableMultiDict([(key, value.replace("\0", "")) for key, value in pairs])


def _drop_unseen_flashes() -> None:
    """They would pile up in the cookie of a client that follows no redirects."""
    if request.method == "POST" and "_flashes" in session:
        del session["_flashes"]


def submitted_ids(name: str = "ids") -> list[int]:
    values = request.form.getlist(name)[:1000]
    return [int(v) for v in values if v.isdecimal() and len(v) <= 10 and int(v) <= MAX_ID]


def search_query() -> str:
    return request.args.get("q", "").strip()[:100]
