"""`fwsite words`: work with word-list files."""

import json
from typing import BinaryIO

import click

from fwsite.files.errors import FileError
from fwsite.files.tables import MAX_FILE_BYTES
from fwsite.files.word_lists import entry_to_json, read_word_list


@click.group()
def words() -> None:
    """Work with word-list files."""


@words.command()
@click.argument("file", type=click.File("rb"))
def preview(file: BinaryIO) -> None:
    """Show what importing FILE would add, as one JSON object a line.

    FILE is a plain list, CSV, xlsx, Discourse's CSV, Mastodon's JSON or a policy file, or - for
    standard input. Notes and duplicates go to standard error.
    """
    try:
        word_list = read_word_list(file.read(MAX_FILE_BYTES + 1))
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
