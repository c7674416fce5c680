"""`fwsite backup` and `fwsite restore`."""

from pathlib import Path

import click

from fwsite.backups import restoring, saving
from fwsite.cli.failures import explained
from fwsite.settings import read_settings


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Copy the database, pictures and trained models into FILE. The site may be running."""
    if not file.parent.is_dir():
        raise click.ClickException(f"The folder {file.parent} does not exist.")
    with explained():
        missing = saving.back_up(read_settings({}), file)
    for name in missing:
        click.echo(f"The picture {name} is missing from the state folder.", err=True)
    click.echo(f"Backed up to {file}")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--force", is_flag=True, help="Overwrite a site that has members.")
def restore(file: Path, force: bool) -> None:
    """Bring back the backup in FILE, into SQLite or PostgreSQL."""
    with explained():
        kept = restoring.restore(read_settings({}), file, overwrite=force)
    if kept:
        click.echo(f"The overwritten site is kept in {kept}")
    click.echo(f"Restored from {file}")
