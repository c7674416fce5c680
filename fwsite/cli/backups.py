"""`fwsite backup` and `fwsite restore`."""

from pathlib import Path

import click

from fwsite.backups import restoring, saving
from fwsite.cli.failures import explained
from fwsite.models.backup_record import record_good_backup
from fwsite.settings import read_settings


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--keep",
    default=14,
    type=click.IntRange(1, 1000),
    show_default=True,
    help="How many dated copies to keep in a folder.",
)
def backup(file: Path, keep: int) -> None:
    """Copy the database, pictures and trained models into FILE. The site may be running.

    If FILE is a folder, a dated copy is added to it.
    """
    if not file.parent.is_dir():
        raise click.ClickException(f"The folder {file.parent} does not exist.")
    with explained():
        site = read_settings({})
        made = (
            saving.add_dated_copy(site, file, keep) if file.is_dir() else saving.back_up(site, file)
        )
        if made.members_ever:
            record_good_backup(site.instance)
        else:
            click.echo("This site has no members. If it should have, restore a backup.", err=True)
    for name in made.missing_pictures:
        click.echo(f"The picture {name} is missing from the state folder.", err=True)
    click.echo(f"Backed up to {made.file}")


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
