"""`fwsite words`: work with word-list files."""

import json
from typing import BinaryIO

import click

from fwsite.files.errors import FileError
from fwsite.files.tables import MAX_FILE_BYTES
from fwsite.files.word_formats.questions import Answer, WhichColumn
from fwsite.files.word_lists import entry_to_json, read_word_list


@click.group()
def words() -> None:
    """Work with word-list files."""


@words.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--column",
    type=click.IntRange(0),
    help="Where a table leaves it unclear: the column of the filters, from 1. 0 is every cell.",
)
@click.option(
    "--heading/--no-heading", default=None, help="With --column: skip the first line, or not."
)
def preview(file: BinaryIO, column: int | None, heading: bool | None) -> None:
    """Show what importing FILE would add, as one JSON object a line.

    FILE is a plain list, CSV, xlsx, a policy file or an export of Discourse, Mastodon, Bluesky or
    Discord, or - for standard input. Notes and duplicates go to standard error.
    """
    answer = None if column is None else Answer(column, heading)
    try:
        word_list = read_word_list(file.read(MAX_FILE_BYTES + 1), answer)
    except WhichColumn as question:
        lines = [str(question), "Say which to take:"]
        lines += [f"--column {n}: {', '.join(cells)}" for n, cells in question.samples.items()]
        raise click.ClickException("\n".join([*lines, "--column 0: every cell"])) from None
    except FileError as error:
        raise click.ClickException(str(error)) from error
    for entry in word_list.entries:
        click.echo(json.dumps({"word": entry.word, "category": None} | entry_to_json(entry)))
    for note in word_list.notes:
        click.echo(note, err=True)
    for entry in word_list.duplicates:
        place = f"Line {entry.line}: " if entry.line else ""
        click.echo(f"{place}“{entry.word}” is a duplicate and would be added once.", err=True)
    if not word_list.entries:
        click.echo("This file holds no filter words.", err=True)
