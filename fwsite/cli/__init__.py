"""The `fwsite` command."""

from importlib import import_module

import click

# Imported on use, so that `fwsite check` does not wait for Flask or scikit-learn.
_MODULE_OF = {
    "serve": "serve",
    "demo": "accounts",
    "admin": "accounts",
    "backup": "backups",
    "restore": "backups",
    "check": "check",
    "words": "words",
    "train": "classifier",
    "evaluate": "classifier",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULE_OF)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULE_OF:
            return None
        return getattr(import_module(f"fwsite.cli.{_MODULE_OF[cmd_name]}"), cmd_name)


@click.group(cls=_Commands)
@click.version_option(package_name="fwsite")
def main() -> None:
    """Filtered Wall. Settings come from FWSITE_* environment variables."""
