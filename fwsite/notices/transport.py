"""Hands one mail to the SMTP server, or without one to the state folder."""

import smtplib
import ssl
from contextlib import closing, suppress
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, parseaddr

from fwsite.models.notices import Mail
from fwsite.settings import SmtpServer, settings

_TIMEOUT_SECONDS = 20
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


def send(mail: Mail) -> None:
    name = f"{mail.created_at:%Y%m%d-%H%M%S}-{mail.id}"
    domain = parseaddr(settings().mail_from)[1].rpartition("@")[2]
    # Long lines keep a link in one piece for whoever reads the .eml file.
    message = EmailMessage(SMTP.clone(max_line_length=998))
    message["From"] = settings().mail_from
    message["To"] = mail.recipient
    message["Subject"] = mail.subject
    message["Date"] = format_datetime(mail.created_at)
    message["Message-ID"] = f"<{name}@{domain}>"  # the same on every try
    message.set_content(mail.body, cte=None if mail.body.isascii() else "quoted-printable")
    if server := settings().smtp:
        _send_by_smtp(message, server, domain)
    else:
        draft = settings().instance / "mail" / f"{name}.part"
        draft.write_bytes(message.as_bytes())
        draft.replace(draft.with_suffix(".eml"))


def _send_by_smtp(message: EmailMessage, server: SmtpServer, our_name: str) -> None:
    context = ssl.create_default_context()
    address = (server.host, server.port, our_name)
    connection = (
        smtplib.SMTP_SSL(*address, timeout=_TIMEOUT_SECONDS, context=context)
        if server.scheme == "smtps"
        else smtplib.SMTP(*address, timeout=_TIMEOUT_SECONDS)
    )
    with closing(connection):
        connection.ehlo()
        if _needs_starttls(server, offered=connection.has_extn("starttls")):
            connection.starttls(context=context)
        if server.username:
            connection.login(server.username, server.password)
        connection.send_message(message)
        with suppress(OSError):  # it is delivered: a failed goodbye must not send it again
            connection.quit()


def _needs_starttls(server: SmtpServer, offered: bool) -> bool:
    if server.scheme != "smtp":
        return server.scheme == "smtp+starttls"
    if server.host in _THIS_MACHINE:
        return offered and bool(server.username)
    return offered or bool(server.username)  # a password never crosses a network in clear
