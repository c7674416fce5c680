"""The child process of a retraining: a job as JSON in, its figures as JSON out."""

import json
import sys
from pathlib import Path

from fwsite.classifier import load
from fwsite.classifier.retraining import Example, retrain


def main() -> None:
    job = json.load(sys.stdin)
    try:
        result = retrain(load(job["base"]), [Example(*example) for example in job["examples"]])
    except ValueError as error:
        json.dump({"error": str(error)}, sys.stdout)
        return
    result.model.save(Path(job["out"]))
    figures = ("before", "after", "trained_on", "held_out")
    json.dump({name: getattr(result, name) for name in figures}, sys.stdout)


if __name__ == "__main__":
    main()
