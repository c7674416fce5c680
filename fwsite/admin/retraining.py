"""Retrains the active model in the background."""

import logging
import subprocess
import threading
from datetime import datetime, timedelta

from flask import Flask

from fwsite.admin.model_jobs import run_job
from fwsite.filters.classifiers import active_model
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, db, writing
from fwsite.models.learning import LabelReport, Retraining, latest_retraining, reports_with
from fwsite.settings import settings

log = logging.getLogger(__name__)

_MAX_DURATION = timedelta(minutes=15)
MAX_EXAMPLES = 5000


def is_running(run: Retraining | None, now: datetime) -> bool:
    """A run whose worker was killed stays marked as running, so it also times out."""
    return run is not None and run.status == "running" and now - run.started_at < _MAX_DURATION


def start_retraining(app: Flask, admin: str, now: datetime) -> bool:
    """False if one is running already."""
    with writing(SITE):
        if is_running(latest_retraining(), now):
            return False
        base = active_model()
        run = Retraining(started_at=now, base_model=base.name, status="running")
        db.session.add(run)
        db.session.flush()
        newest = reports_with("accepted").order_by(None).order_by(LabelReport.id.desc())
        examples = [[r.text, r.labels] for r in db.session.scalars(newest.limit(MAX_EXAMPLES))]
        log_action(admin, "retrain", model=base.name, examples=len(examples))
    name = f"retrained-{now:%Y-%m-%d}-{run.id}.npz"
    job = {"base": str(base.path), "out": str(settings().models / name), "examples": examples}
    threading.Thread(target=_run, args=(app, run.id, name, job), daemon=True).start()
    return True


def _run(app: Flask, run_id: int, name: str, job: dict[str, object]) -> None:
    try:
        answer = run_job("retrain", _MAX_DURATION.total_seconds(), **job)
    except (OSError, ValueError, subprocess.SubprocessError):
        log.exception("Retraining failed")
        answer = {"error": "Retraining failed. The server's log says why."}
    with app.app_context(), writing(SITE):
        run = db.session.get_one(Retraining, run_id)
        if "error" in answer:
            run.status, run.error = "failed", answer["error"]
        else:
            run.status, run.model, run.figures = "done", name, answer
