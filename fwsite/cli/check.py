"""`fwsite check`: the tester, for a policy file and without a site."""

import json
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import click

from fwsite import classifier
from fwsite.engine.categories import suggest_category
from fwsite.engine.decide import decide
from fwsite.engine.links import with_link_findings
from fwsite.engine.policy import Policy, Word, WordSet
from fwsite.engine.rule_json import RuleError, read_rules
from fwsite.engine.verdict import Message, Reason
from fwsite.engine.who import Author, username
from fwsite.files.errors import FileError
from fwsite.files.tables import MAX_FILE_BYTES
from fwsite.files.word_lists import read_word_list
from fwsite.filters.distress import distress_in

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.option("--policy", "policy_file", required=True, type=_FILE, help="A policy file.")
@click.option("--model", "model_file", type=_FILE, help="A model other than the default.")
@click.option("--author", default="", help="The sender's username. Otherwise a stranger.")
def check(policy_file: Path, model_file: Path | None, author: str) -> None:
    """Judge each line of standard input, and print a JSON object for each."""
    try:
        model = classifier.load(model_file)
        policy = _read_policy(policy_file, model)
    except (FileError, RuleError) as error:
        raise click.ClickException(f"{policy_file}: {error}") from None
    except (classifier.ModelFileError, OSError) as error:
        raise click.ClickException(str(error)) from None
    for line in sys.stdin.buffer:
        body = line.decode("utf-8-sig", errors="replace").rstrip("\r\n")
        message = with_link_findings(Message(body, distress=distress_in(body)), lambda _names: {})
        verdict = decide(message, Author(username(author)), policy, model, datetime.now(UTC))
        answer = {
            "outcome": verdict.outcome,
            "text": verdict.text,
            "reasons": [_reason_json(reason) for reason in verdict.reasons],
            "scores": verdict.scores,
        }
        click.echo(json.dumps(answer))


def _read_policy(path: Path, model: classifier.Model) -> Policy:
    with path.open("rb") as file:
        source = read_word_list(file.read(MAX_FILE_BYTES + 1))
    if source.policy is None:
        raise FileError("This is no policy file: it has no “fwsite_policy” key.")
    words = [
        Word(
            entry.word,
            entry.category or suggest_category(entry.word, model),
            entry.action or "block",
            entry.exact,
            entry.expires_at,
            None if entry.only_for is None else tuple(map(username, entry.only_for)),
            applies_to=entry.applies_to,
        )
        for entry in source.entries
    ]
    return Policy(WordSet(words, source.allowed), read_rules(source.policy))


def _reason_json(reason: Reason) -> dict[str, Any]:
    keys = ("source", "action", "category", "word", "score", "spans", "detail")
    return {key: getattr(reason, key) for key in keys}
