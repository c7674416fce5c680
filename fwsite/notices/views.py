from flask import render_template
from werkzeug import Response

from fwsite.models.base import writing
from fwsite.models.notices import mark_read, notices_for
from fwsite.notices import blueprint
from fwsite.web.access import go_to, me
from fwsite.web.paging import paginate


@blueprint.get("/inbox")
def inbox() -> str:
    page = paginate(notices_for(me().id))
    new = [notice.id for notice in page.items if not notice.is_read]
    if new:
        with writing():
            mark_read(me().id, new)
    return render_template("notices/inbox.html", page=page, new=new)


@blueprint.post("/inbox/read")
def read_all() -> Response:
    with writing():
        mark_read(me().id)
    return go_to(".inbox")
