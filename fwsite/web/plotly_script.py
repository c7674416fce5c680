"""Serves Plotly's script from its installed package, for the pages that draw charts."""

import gzip
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from flask import g, request, url_for
from werkzeug import Response


def script_url(endpoint: str) -> str:
    """Asking for the address also lets this page's security policy admit Plotly's styles."""
    g.has_charts = True
    return url_for(endpoint, v=_version())


def script_response() -> Response:
    compress = "gzip" in request.accept_encodings
    response = Response(_compressed() if compress else _script(), mimetype="text/javascript")
    if compress:
        response.content_encoding = "gzip"
    response.vary.add("Accept-Encoding")
    response.headers["Cache-Control"] = "private, max-age=31536000, immutable"
    return response


@cache
def _version() -> str:
    return version("plotly")


def _script() -> bytes:
    # Found without importing plotly, which would cost each worker memory for nothing.
    package = Path(str(getattr(find_spec("plotly"), "origin", ""))).parent
    return (package / "package_data" / "plotly.min.js").read_bytes()


@cache
def _compressed() -> bytes:
    return gzip.compress(_script(), compresslevel=6)
