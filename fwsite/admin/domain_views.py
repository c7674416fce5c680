"""The lists of allowed and denied domains."""

from flask import flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms import RadioField

from fwsite.admin import blueprint
from fwsite.filters.words.forms import UploadForm
from fwsite.models import site
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, writing
from fwsite.screening import MAX_DOMAIN_FILE_BYTES, MAX_DOMAINS, clean_domain
from fwsite.screening.links.listing import preview_domain_list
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
            found = preview_domain_list(form.content(MAX_DOMAIN_FILE_BYTES))
            if form.file.data or found.remarks:
                return render_template(
                    "admin/domains_preview.html", found=found, listing=form.listing.data
                )
            return _add(found.domains, form.listing.data)  # typed in, and taken as typed
        except ValueError as error:
            form.refuse(error)
    page = paginate(site.search_domains(search_query()), size=50)
    return render_form("admin/domains.html", form=form, page=page, total=site.domain_count())


@blueprint.post("/domains/confirm")
@takes_uploads(field_bytes=2 * MAX_DOMAIN_FILE_BYTES)
def confirm_domains() -> Response:
    # The domains ride along in the preview's page, so a preview stores nothing.
    carried = request.form.get("carried", "").split(maxsplit=MAX_DOMAINS)
    listing = "allowed" if request.form.get("listing") == "allowed" else "denied"
    try:
        names = {clean_domain(name if "." in name else f"*.{name}"): None for name in carried}
        return _add(list(names), listing)
    except ValueError as error:
        flash(f"Nothing was added. {error}", "danger")
        return go_to(".domains")


def _add(names: list[str], listing: str) -> Response:
    if not names:
        raise ValueError("There is no domain in this list.")
    with writing(SITE):
        site.list_domains(names, allowed=listing == "allowed")
        if site.domain_count() > MAX_DOMAINS:
            raise ValueError(f"The two lists hold at most {MAX_DOMAINS:,} domains together.")
        details = {"list": listing, "count": len(names), "domains": ", ".join(names[:20])}
        log_action(me().username, "add domains", **details)
    flash(f"{len(names):,} added to the {listing} domains.")
    return go_to(".domains")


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
