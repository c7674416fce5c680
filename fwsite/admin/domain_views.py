"""The lists of allowed and denied domains."""

from flask import flash, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms import RadioField

from fwsite.admin import blueprint
from fwsite.filters.words.forms import UploadForm
from fwsite.models import site
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, writing
from fwsite.screening import MAX_DOMAIN_FILE_BYTES, MAX_DOMAINS, read_domain_list
from fwsite.web.access import go_back, go_to, me
from fwsite.web.fields import choices, render_form
from fwsite.web.paging import paginate
from fwsite.web.requests import search_query, takes_uploads

_LISTS = {"denied": "Denied: block links to them", "allowed": "Allowed: never warn about them"}


class DomainsForm(UploadForm):
    listing = RadioField("Add to", choices=choices(_LISTS), default="denied")


@blueprint.route("/domains", methods=["GET", "POST"])
@takes_uploads()
def domains() -> ResponseReturnValue:
    form = DomainsForm()
    if form.validate_on_submit():
        try:
            names = read_domain_list(form.content(MAX_DOMAIN_FILE_BYTES))
            _add(names, form.listing.data)
        except ValueError as error:
            form.refuse(error)
        else:
            flash(f"{len(names):,} added to the {form.listing.data} domains.")
            return go_to(".domains")
    page = paginate(site.search_domains(search_query()), size=50)
    return render_form("admin/domains.html", form=form, page=page, total=site.domain_count())


def _add(names: list[str], listing: str) -> None:
    if not names:
        raise ValueError("There is no domain in this list.")
    with writing(SITE):
        site.list_domains(names, allowed=listing == "allowed")
        if site.domain_count() > MAX_DOMAINS:
            raise ValueError(f"The two lists hold at most {MAX_DOMAINS:,} domains together.")
        details = {"list": listing, "count": len(names), "domains": ", ".join(names[:20])}
        log_action(me().username, "add domains", **details)


@blueprint.post("/domains/remove")
def remove_domains() -> Response:
    name, listing = request.form.get("domain", "")[:253], request.form.get("listing")
    with writing(SITE):
        if listing in _LISTS:
            site.clear_domains(allowed=listing == "allowed")
            log_action(me().username, "empty a domain list", list=listing)
        elif site.domain_listings([name]):
            site.unlist_domains([name])
            log_action(me().username, "remove domain", domain=name)
    flash("Removed.")
    return go_back(url_for(".domains"))
