"""`fwsite serve`: gunicorn, or waitress on Windows."""

import ctypes
import errno
import gc
import logging
import os
import platform
import socket
import sys
from pathlib import Path

import click
from flask import Flask

from fwsite import create_app, housekeeping
from fwsite.auth.links import setup_link
from fwsite.classifier import ModelFileError
from fwsite.cli.failures import explained
from fwsite.filters.classifiers import active_model
from fwsite.filters.distress import distress_in
from fwsite.models.base import db
from fwsite.settings import StartupError

THREADS_PER_WORKER = 8
_IS_GLIBC = platform.libc_ver()[0] == "glibc"
_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, type=click.IntRange(0, 65535), show_default=True)
@click.option("--workers", default=2, type=click.IntRange(1, 64), show_default=True)
def serve(host: str, port: int, workers: int) -> None:
    """Migrate the database, then serve the site."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    _return_freed_memory()
    with explained():
        listener = _listen(host, port)
        address = _address(host, listener.getsockname()[1])
        app = create_app({"FWSITE_BASE_URL": os.environ.get("FWSITE_BASE_URL") or address})
        _get_ready(app, address)
    run_server(app, listener, workers)


def _return_freed_memory() -> None:
    """glibc would keep a heap for each thread, and in each the 16 MB of a password hash."""
    if _IS_GLIBC:
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_ARENA_MAX, 1)
        mallopt(_M_MMAP_THRESHOLD, 256 * 1024)


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise StartupError(
                f"Port {port} is in use. Stop the program that has it, or pick another with --port."
            ) from None
        raise StartupError(
            f"Cannot listen on {host}, port {port} ({error}). Choose another --host or --port."
        ) from None


def _address(host: str, port: int) -> str:
    host = "127.0.0.1" if host in ("0.0.0.0", "::", "") else host
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _get_ready(app: Flask, address: str) -> None:
    with app.app_context():
        try:
            active_model().load()  # before the fork, so that the workers share it
        except ModelFileError as error:
            click.echo(
                f"The active model cannot be loaded ({error}). Messages are held until an "
                "admin activates another on the Classifier page.",
                err=True,
            )
        link = setup_link()
        db.session.remove()
        db.engine.dispose()  # a connection must not cross the fork
    click.echo(f"Filtered Wall is at {address}")
    if link:
        click.echo(f"Make the admin account with this one-time link: {link}")


def _start_worker(app: Flask) -> None:
    # Starting the encoder briefly takes 70 MB more, which must not come on top of full caches.
    distress_in("i want to die")
    if _IS_GLIBC:
        ctypes.CDLL(None).malloc_trim(0)
    housekeeping.start(app)


def run_server(app: Flask, listener: socket.socket, workers: int, **for_gunicorn: object) -> None:
    if sys.platform == "win32":
        import waitress

        _start_worker(app)
        waitress.serve(app, sockets=[listener], threads=workers * THREADS_PER_WORKER)
        return

    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "gthread",
        "threads": THREADS_PER_WORKER,
        "graceful_timeout": 10,
        "loglevel": "warning",
        # Proxy headers are FWSITE_TRUSTED_PROXIES's to trust, not gunicorn's.
        "forwarded_allow_ips": "",
        "control_socket_disable": True,
        # The heartbeat file must stay writable on a full disk.
        "worker_tmp_dir": "/dev/shm" if os.access(Path("/dev/shm"), os.W_OK) else None,
        "post_worker_init": lambda _worker: _start_worker(app),
        **for_gunicorn,
    }

    class Server(BaseApplication):
        def load_config(self) -> None:
            for name in options.keys() & self.cfg.settings.keys():
                self.cfg.set(name, options[name])

        def load(self) -> Flask:
            return app

    gc.freeze()  # or the collector would copy the shared pages into every worker
    Server().run()
