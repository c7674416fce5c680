"""`fwsite demo` and `fwsite admin`."""

import click

from fwsite import create_app
from fwsite.auth.links import reset_link
from fwsite.cli.failures import explained
from fwsite.demo.classroom import USERNAMES, DemoExists, add_demo_class
from fwsite.models.admin_log import COMMAND_LINE, log_action
from fwsite.models.base import SITE, db, utcnow, writing
from fwsite.models.members import Member, active_admin_ids, member_named, member_with_email


@click.command()
def demo() -> None:
    """Add the demo class, and print its password once."""
    with explained(), create_app().app_context():
        try:
            password = add_demo_class(COMMAND_LINE, utcnow())
        except DemoExists as error:
            raise click.ClickException(str(error)) from None
    click.echo(f"Demo accounts: {', '.join(USERNAMES)}")
    click.echo(f"Password: {password}")


@click.command()
@click.argument("username")
def admin(username: str) -> None:
    """Recover a lost login: make USERNAME an admin, and print a password reset link."""
    with explained(), create_app().app_context(), writing(SITE):
        member = member_named(username) or member_with_email(username)
        if member is None or member.is_demo:
            admins = [db.session.get_one(Member, i).username for i in active_admin_ids()]
            raise click.ClickException(
                f"No member who can be an admin is called {username}. "
                f"The admins are: {', '.join(admins) or 'none yet'}."
            )
        member.is_admin, member.is_suspended = True, False
        log_action(COMMAND_LINE, "recover admin login", member=member.username)
        link = reset_link(member)
    click.echo(f"{member.username} is an admin. This link sets a new password, within an hour:")
    click.echo(link)
