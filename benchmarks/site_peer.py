"""The peer for site_throughput: a bare Flask-SQLAlchemy route that inserts one row.

It runs on the site's own server, and like the site has each commit on the disk before it answers.
"""

import os
import socket
from pathlib import Path

from flask import Flask, redirect, request
from flask_sqlalchemy import SQLAlchemy
from werkzeug import Response

from fwsite.cli.serve import run_server

app = Flask(__name__)
app.config["SQLALCHEMY_DATABASE_URI"] = (
    f"sqlite:///{Path(os.environ['FWSITE_INSTANCE'], 'peer.db')}"
)
app.config["SQLALCHEMY_ENGINE_OPTIONS"] = {"connect_args": {"timeout": 30}}
db = SQLAlchemy(app)


class Row(db.Model):
    id = db.Column(db.Integer, primary_key=True)
    body = db.Column(db.Text)


@app.post("/u/<name>/posts")
def insert(name: str) -> Response:
    db.session.add(Row(body=request.form["body"]))
    db.session.commit()
    return redirect(f"/u/{name}", 303)


if __name__ == "__main__":
    with app.app_context():
        db.session.execute(db.text("PRAGMA journal_mode = WAL"))
        db.create_all()
        db.session.remove()
        db.engine.dispose()
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"The peer is at http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    run_server(app, listener, workers=2, post_worker_init=lambda _worker: None)  # no encoder
