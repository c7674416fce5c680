"""What the site's model says of a lab message, told so that it is of little use to a bully.

To tune a message until it slips through, one needs many tries, and a score that moves a little
with each edit. So tries are few, a score becomes one of three answers, and no word is marked.
"""

from fwsite.filters.classifiers import SiteModel
from fwsite.models.throttles import RateLimit

QUESTIONS = RateLimit("questions to the site's model", times=20, minutes=60)

# Neither is a preset's threshold, so no answer shows where a wall's line runs.
_UNSURE_FROM, _ABUSIVE_FROM = 0.25, 0.65


def site_opinions(model: SiteModel, text: str) -> dict[str, str]:
    """The answer of each part of the model, if it has several, and that of the "whole"."""
    scores = model.opinions(text) | {"whole": model.score(text)}
    return {part: answer(of_part["nonneutral"]) for part, of_part in scores.items()}


def answer(score: float) -> str:
    if score < _UNSURE_FROM:
        return "harmless"
    return "unsure" if score < _ABUSIVE_FROM else "abusive"
