"""Work on models other than the active one. A child process does it, so a worker stays small."""

import json
import subprocess
import sys
from typing import Any

from fwsite.classifier import ModelFileError, load
from fwsite.classifier.retraining import Example, retrain

_MARK_FROM = 0.5


def run_job(name: str, seconds: float, **arguments: object) -> dict[str, Any]:
    child = subprocess.run(
        [sys.executable, "-P", "-m", "fwsite.admin.model_jobs", name],
        input=json.dumps(arguments),
        stdout=subprocess.PIPE,
        text=True,
        timeout=seconds,
        check=True,
    )
    return json.loads(child.stdout)


def _try(text: str, paths: dict[str, str]) -> dict[str, Any]:
    """Scores and marked words for each model whose file can be read."""
    trials = {}
    for name, path in paths.items():
        try:
            model = load(path)
        except ModelFileError:
            continue
        scores = model.score(text)
        high = [category for category, score in scores.items() if score >= _MARK_FROM]
        trials[name] = {"scores": scores, "spans": [s for c in high for s in model.spans(text, c)]}
    return trials


def _retrain(base: str, out: str, examples: list[tuple[str, dict[str, int]]]) -> dict[str, Any]:
    try:
        result = retrain(load(base), [Example(*example) for example in examples])
    except ValueError as error:
        return {"error": str(error)}
    result.model.save(out)
    return {name: getattr(result, name) for name in ("before", "after", "trained_on", "held_out")}


if __name__ == "__main__":
    jobs: dict[str, Any] = {"try": _try, "retrain": _retrain}
    json.dump(jobs[sys.argv[1]](**json.load(sys.stdin)), sys.stdout)
