"""Whom to talk to, what the admin can see, and the admin's alert to distress."""

import logging

from flask import flash, g, render_template
from flask.typing import ResponseReturnValue
from werkzeug import Response

from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, utcnow, writing
from fwsite.models.members import member_ids
from fwsite.models.notices import tell
from fwsite.models.site import site, site_filters
from fwsite.models.throttles import RateLimit
from fwsite.reports import blueprint
from fwsite.reports.evidence import Evidence
from fwsite.reports.filing import file_report
from fwsite.reports.forms import HelpForm
from fwsite.web.access import go_to, me, public
from fwsite.web.fields import render_form

log = logging.getLogger(__name__)

ALERTS = RateLimit("alerts", times=10, minutes=24 * 60)

blueprint.add_app_template_global(site, "site_row")


@blueprint.get("/help")
@public
def help_page() -> str:
    """Public, as somebody who is suspended or locked out may need it most."""
    return render_template("reports/help.html")


@blueprint.get("/privacy")
@public
def privacy() -> str:
    return render_template("reports/privacy.html")


@blueprint.route("/admin/help", methods=["GET", "POST"])
def help_settings() -> ResponseReturnValue:
    form = HelpForm(obj=site())
    if not form.validate_on_submit():
        return render_form("reports/help_settings.html", form=form)
    with writing(SITE):
        if form.alerts_admin.data and not site().alerts_admin:
            for member_id in member_ids():
                tell(member_id, "alerts-on", utcnow())
        form.populate_obj(site())
        alerts = "on" if site().alerts_admin else "off"
        log_action(me().username, "set the help contacts", alerts=alerts)
    flash("Help saved.")
    return go_to(".help_settings")


@blueprint.after_app_request
def alert_to_distress(response: Response) -> Response:
    """After the message has been dealt with, so that a failure here cannot stop it."""
    if text := g.pop("words_of_distress", None):
        try:
            if site_filters().alerts_admin and ALERTS.allows(me().id):
                copy = Evidence("distress", me().id, me(), {"body": text})
                file_report(copy, None, "worried", "", utcnow())
        except Exception:
            log.exception("The admins could not be alerted to distress")
    return response
