"""The steps of `create_app`."""

from collections.abc import Mapping
from datetime import timedelta
from importlib import import_module
from typing import Any

from flask import Flask
from flask_bootstrap import Bootstrap5
from flask_migrate import Migrate
from flask_wtf import CSRFProtect
from werkzeug.middleware.proxy_fix import ProxyFix

from fwsite import housekeeping
from fwsite.models import schema
from fwsite.models.base import connect, db
from fwsite.settings import read_settings, settings
from fwsite.web import access, errors, requests, responses, templating

_PAGES = {
    "auth": ("views", "account_views", "invitation_views"),
    "people": ("views", "friend_views"),
    "wall": (
        "views",
        "write_views",
        "menu_views",
        "search_views",
        "review_views",
        "consent_views",
        "inbox_views",
    ),
    "filters": ("rules.views", "rules.assistant_views", "bans.views", "log_views", "wall_views"),
    "lab": ("views",),
    "reports": ("views", "case_views", "appeal_views", "help_views"),
    "notices": (),  # the inbox is among the wall's pages
    "admin": (
        "dashboard_views",
        "member_views",
        "roster_views",
        "house_views",
        "domain_views",
        "classifier_views",
    ),
}


def configured_app(config: Mapping[str, Any]) -> Flask:
    chosen = read_settings(config)
    app = Flask("fwsite", instance_path=str(chosen.instance))
    app.extensions["fwsite.settings"] = chosen
    app.config.update(
        SECRET_KEY=chosen.secret_key,
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=chosen.base_url.startswith("https:"),
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=timedelta(days=30),
        WTF_CSRF_TIME_LIMIT=None,  # a token that expired would cost a draft
        BOOTSTRAP_SERVE_LOCAL=True,
        SEND_FILE_MAX_AGE_DEFAULT=3600,
    )
    app.config.update(config)
    if hops := chosen.trusted_proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=hops, x_proto=hops)  # type: ignore[method-assign]
    return app


def open_database(app: Flask) -> None:
    with app.app_context():
        connect(app, settings().database_url)
        Migrate(app, db, directory=str(schema.MIGRATIONS))
        schema.upgrade(db.engine, backups=settings().instance / "backups")
        db.engine.dispose()  # a server may fork next, and workers must not share a connection


def install_guards(app: Flask) -> None:
    """In the order in which a request meets them."""
    requests.install(app)
    access.install(app)
    CSRFProtect(app)
    errors.install(app)
    app.after_request(responses.add_security_headers)


def install_pages(app: Flask) -> None:
    Bootstrap5(app)
    templating.install(app)
    for package, modules in _PAGES.items():
        for module in modules:
            import_module(f"fwsite.{package}.{module}")
        app.register_blueprint(import_module(f"fwsite.{package}").blueprint)
    for module in ("setup_views", "announcement_views"):  # with pages outside /admin
        app.register_blueprint(import_module(f"fwsite.admin.{module}").blueprint)
    # One set of word pages serves a member's list and the site's.
    words = import_module("fwsite.filters.words.import_views").blueprint
    app.register_blueprint(words, url_prefix="/filters/words")
    app.register_blueprint(words, url_prefix="/admin/words", name="site_words")
    housekeeping.install(app)
