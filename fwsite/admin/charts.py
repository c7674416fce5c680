"""Plotly figures as plain data. static/charts.js draws them, in the stylesheet's colours."""

from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import escape
from werkzeug import Response

from fwsite.admin import blueprint
from fwsite.web import labels
from fwsite.web.plotly_script import script_response, script_url

Figure = dict[str, Any]


def pie(counts: Mapping[str, int]) -> Figure | None:
    names = [name for name in labels.CATEGORIES if counts.get(name)]
    trace = {
        "type": "pie",
        "labels": [labels.CATEGORIES[name] for name in names],
        "values": [counts[name] for name in names],
        "meta": names,
        "sort": False,
        "direction": "clockwise",
        "textinfo": "value",
        "textposition": "inside",
    }
    return {"data": [trace], "layout": {}} if names else None


def reports_by_reason(counts: Mapping[str, int]) -> Figure | None:
    traces = [
        {"type": "bar", "name": label, "meta": reason, "x": [label], "y": [counts.get(reason, 0)]}
        for reason, label in labels.REASON_TAGS.items()
    ]
    axis = {"dtick": 1} if max(counts.values(), default=0) < 6 else {}  # no half reports
    return (
        {"data": traces, "layout": {"barmode": "stack", "yaxis": axis, "showlegend": False}}
        if any(counts.values())
        else None
    )


def outcomes_by_day(days: Mapping[str, Mapping[str, int]]) -> Figure | None:
    traces = [
        {
            "type": "bar",
            "name": label,
            "meta": outcome,
            "x": list(days),
            "y": [counts.get(outcome, 0) for counts in days.values()],
        }
        for outcome, label in labels.OUTCOMES.items()
    ]
    axis = {"type": "date", "tickformat": "%e %b", "dtick": "D1" if len(days) < 4 else None}
    return {"data": traces, "layout": {"barmode": "stack", "xaxis": axis}} if days else None


def scores_by_model(
    measures: Sequence[str], models: Mapping[str, Sequence[float | None]]
) -> Figure:
    # Plotly reads HTML in names, and a model's name is a file name.
    traces = [
        {"type": "bar", "name": str(escape(name)), "x": list(measures), "y": list(values)}
        for name, values in models.items()
    ]
    return {"data": traces, "layout": {"barmode": "group", "yaxis": {"range": [0, 1]}}}


@blueprint.app_template_global()
def plotly_url() -> str:
    return script_url("admin.plotly_script")


@blueprint.get("/plotly.min.js")
def plotly_script() -> Response:
    return script_response()
