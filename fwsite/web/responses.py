"""Headers for every answer, and file downloads."""

from flask import g, request
from werkzeug import Response

from fwsite.settings import settings

_POLICY = (
    "default-src 'none'; script-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'; "
    "img-src 'self' data:; "  # Bootstrap draws ticks and arrows as data: images
    "connect-src 'self'; "  # a like is sent without leaving the page
    "style-src 'self'"
)
_CHART_POLICY = _POLICY + " 'unsafe-inline'"  # Plotly injects its styles


def add_security_headers(response: Response) -> Response:
    headers = response.headers
    headers["Content-Security-Policy"] = _CHART_POLICY if g.get("has_charts") else _POLICY
    headers["X-Content-Type-Options"] = "nosniff"
    headers["Referrer-Policy"] = "same-origin"
    if "Cache-Control" not in headers:
        headers["Cache-Control"] = "no-store"  # classroom computers are shared
    if request.is_secure and settings().base_url.startswith("https:"):
        headers["Strict-Transport-Security"] = "max-age=31536000"
    return response


def download(content: bytes | str, filename: str, mimetype: str) -> Response:
    disposition = {"Content-Disposition": f'attachment; filename="{filename}"'}
    return Response(content, mimetype=mimetype, headers=disposition)
