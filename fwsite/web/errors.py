"""Friendly error pages, which hand back whatever message was being sent."""

import logging
from contextlib import suppress
from subprocess import SubprocessError

from flask import Flask, current_app, render_template, request
from flask_wtf.csrf import CSRFError
from sqlalchemy.exc import IntegrityError, NoResultFound, OperationalError
from sqlalchemy.orm.exc import StaleDataError
from werkzeug import Response
from werkzeug.exceptions import HTTPException

from fwsite.classifier import ModelFileError
from fwsite.models.base import db
from fwsite.models.flushing import NotFlushed

log = logging.getLogger(__name__)

_PAGES = {
    400: ("That did not work", "The request could not be understood. Go back and try again."),
    403: ("Not allowed", "You may not do that."),
    404: ("Not found", "This page does not exist, or it is not yours to see."),
    405: ("That did not work", "This address cannot be opened that way."),
    409: ("Something changed", "Somebody changed this at the same moment. Please try again."),
    413: ("Too large", "A form may hold 1 MB, a word list 2 MB and a picture 10 MB."),
    429: ("Slow down", "Wait a little, then try again."),
    500: ("Something went wrong", "The fault is ours and has been logged. Please try again."),
    503: ("Not saved", "The site is short of space or busy. Try again, or tell your admin."),
}


def install(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(CSRFError, _stale_form)
    for conflict in (IntegrityError, StaleDataError, NoResultFound):
        app.register_error_handler(conflict, lambda error: _logged(error, 409))
    app.register_error_handler(ModelFileError, _no_classifier)
    app.register_error_handler(NotFlushed, _disk_fault)
    for outage in (OperationalError, OSError, SubprocessError):
        app.register_error_handler(outage, lambda error: _logged(error, 503))


def _http_error(error: HTTPException) -> Response:
    is_ours = error.description != type(error).description
    response = _page(error.code or 500, error.description if is_ours else None)
    response.headers.extend(header for header in error.get_headers() if header[0] == "Allow")
    return response


def _stale_form(_error: CSRFError) -> Response:
    return _page(400, "This form has gone stale. Go back, reload the page and send it again.")


def _no_classifier(error: ModelFileError) -> Response:
    log.error("The active model cannot be loaded: %s", error)
    return _page(503, "The classifier cannot be loaded. Tell your admin.")


def _disk_fault(error: NotFlushed) -> Response:
    log.error("%s: %s", request.endpoint, error)
    return _page(500, "This was done, but a fault of the disk may undo it. Tell your admin.")


def _logged(error: Exception, status: int) -> Response:
    log.error("%s failed", request.endpoint, exc_info=error)
    db.session.rollback()
    return _page(status)


def _page(status: int, explanation: str | None = None) -> Response:
    title, usual = _PAGES.get(status, _PAGES[400])
    draft = ""
    with suppress(HTTPException, OSError):
        draft = request.form.get("body", "")
    context = {"title": title, "explanation": explanation or usual, "draft": draft}
    if status < 500:
        html = render_template("error.html", frame="base.html", **context)
    else:  # the navigation asks the database, which may be what failed
        html = current_app.jinja_env.get_template("error.html").render(context, frame="page.html")
    return Response(html, status, mimetype="text/html")
