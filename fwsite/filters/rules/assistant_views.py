"""The set-up assistant: pick classes, judge samples, see the thresholds, save them."""

import random
from dataclasses import dataclass

from flask import flash, render_template, request
from flask.typing import ResponseReturnValue

from fwsite.classifier.samples import SAMPLES
from fwsite.engine.thresholds import MAX_CERTAINTY, Answer, spread_samples, suggest_threshold
from fwsite.filters import blueprint
from fwsite.filters.classifiers import active_model
from fwsite.filters.policy.trials import try_rules
from fwsite.filters.rules.books import RULES
from fwsite.filters.rules.switches import set_thresholds, with_threshold
from fwsite.models.base import utcnow
from fwsite.web.access import go_to, me


@dataclass(frozen=True)
class Sample:
    key: str
    text: str
    score: float


def _samples() -> dict[str, list[Sample]]:
    """For each class that the request names. Their order hides their scores."""
    model, samples = active_model(), {}
    for name in (name for name in SAMPLES if name in request.values.getlist("classes")):
        chosen = spread_samples([(text, model.score(text)[name]) for text in SAMPLES[name]])
        random.Random(name).shuffle(chosen)
        samples[name] = [Sample(f"{name}-{i}", *sample) for i, sample in enumerate(chosen)]
    return samples


def _answers(samples: list[Sample]) -> list[Answer]:
    answers = []
    for sample in samples:
        choice = request.form.get(sample.key)
        certainty = request.form.get(f"{sample.key}-certainty", -1, type=int)
        if choice in ("filter", "pass") and 0 <= certainty <= MAX_CERTAINTY:
            answers.append(Answer(sample.score, choice == "filter", certainty))
    return answers


@blueprint.get("/assistant")
def assistant() -> str:
    return render_template("filters/assistant.html", classes=list(SAMPLES))


@blueprint.route("/assistant/samples", methods=["GET", "POST"])
def assistant_samples() -> ResponseReturnValue:
    samples = _samples()
    if not samples:
        flash("Pick at least one class.", "warning")
        return go_to(".assistant")
    if request.method == "GET":
        return render_template("filters/assistant_samples.html", samples=samples)
    found = {name: suggest_threshold(_answers(shown)) for name, shown in samples.items()}
    if "save" in request.form:
        set_thresholds(me().id, {name: (True, s.threshold) for name, s in found.items()})
        flash("Your thresholds are saved as rules.")
        return go_to(".rules")
    current = RULES.of(me().id)
    rules = [with_threshold(current, name, s.threshold) for name, s in found.items()]
    effect = try_rules(me(), rules, utcnow())
    return render_template(
        "filters/assistant_result.html", samples=samples, found=found, effect=effect
    )
