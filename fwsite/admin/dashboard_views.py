"""Numbers only: no member's filter word or message appears here."""

import csv
import io
from collections import defaultdict
from datetime import date

from flask import abort, render_template, request
from werkzeug import Response

from fwsite.admin import blueprint, charts, comparison
from fwsite.models import tallies
from fwsite.models.admin_log import admin_actions, log_action
from fwsite.models.backup_record import last_good_backup
from fwsite.models.base import SITE, utcnow, writing
from fwsite.models.notices import stuck_mail
from fwsite.models.site import site
from fwsite.settings import settings
from fwsite.vocabulary import WORD_CATEGORIES
from fwsite.web.access import go_to, me
from fwsite.web.paging import paginate
from fwsite.web.responses import download


def _date_range() -> tuple[date, date]:
    today = utcnow().date()
    try:
        first, last = (
            date.fromisoformat(given) if (given := request.args.get(key)) else None
            for key in ("from", "to")
        )
    except ValueError:
        abort(400, "Write dates as 2026-12-31.")
    last = last or max(today, first or today)
    first = first or min(tallies.first_day() or last, last)
    return min(first, last), max(first, last)


@blueprint.get("/")
def dashboard() -> str:
    first, last = _date_range()
    totals = tallies.totals(first, last)
    source = request.args.get("hits", "")
    both = totals["word"] + totals["classifier"]
    days: dict[str, dict[str, int]] = defaultdict(dict)
    for day, _, outcome, count in tallies.tallies_between(first, last, "outcome"):
        days[day.isoformat()][outcome] = count
    return render_template(
        "admin/dashboard.html",
        first=first,
        last=last,
        totals=totals,
        categories=[*WORD_CATEGORIES, *(["nonneutral"] if both["nonneutral"] else [])],
        filters_pie=charts.pie(totals["filter"]),
        hits_pie=charts.pie(totals[source] if source in ("word", "classifier") else both),
        attempts_chart=charts.outcomes_by_day(days),
        reports_chart=charts.reports_by_reason(totals["report"]),
        last_backup=last_good_backup(settings().instance),
        newer_model=comparison.model_to_offer(site()),
        stuck_mail=stuck_mail(),
    )


@blueprint.post("/checklist/done")
def finish_checklist() -> Response:
    with writing(SITE):
        site().checklist_done = True
        log_action(me().username, "put the checklist away")
    return go_to(".dashboard")


@blueprint.get("/counts.csv")
def export_counts() -> Response:
    first, last = _date_range()
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(("day", "kind", "name", "count"))
    writer.writerows(tallies.tallies_between(first, last))
    filters = sorted((+tallies.totals(first, last)["filter"]).items())
    writer.writerows(("", "filter", category, count) for category, count in filters)
    return download(file.getvalue(), f"counts-{first}-to-{last}.csv", "text/csv")


@blueprint.get("/log")
def log() -> str:
    return render_template("admin/log.html", page=paginate(admin_actions(), size=50))
