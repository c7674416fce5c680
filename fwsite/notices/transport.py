"""Hands one mail to the SMTP server, or without one to the state folder."""

import base64
import smtplib
import ssl
from contextlib import closing, suppress
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, parseaddr
from typing import Any

from fwsite.files.hosts import link_host
from fwsite.models.notices import Mail
from fwsite.settings import SmtpServer, settings

_MAX_WAIT_SECONDS = 20
# A server may scan a mail for minutes after it has it. Giving up then would send it twice.
_MAX_ACCEPT_SECONDS = 600  # RFC 5321, 4.5.3.2.6
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
# About our own sign-in and not the mail, which can leave once the settings are mended.
_SIGN_IN_CODES = (530, 534, 535, 538)


class _Smtp(smtplib.SMTP):
    def data(self, msg: Any) -> tuple[int, bytes]:
        assert self.sock
        self.sock.settimeout(_MAX_ACCEPT_SECONDS)
        reply = super().data(msg)
        self.sock.settimeout(_MAX_WAIT_SECONDS)
        return reply


class _SmtpOverTls(_Smtp, smtplib.SMTP_SSL):
    pass


def final_refusal(error: Exception) -> int | None:
    """The server's 5xx code, if the mail must not be tried again (RFC 5321, 4.2.1)."""
    code = getattr(error, "smtp_code", 0)
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code = min(reply[0] for reply in error.recipients.values())
    return code if 500 <= code < 600 and code not in _SIGN_IN_CODES else None


def send(mail: Mail) -> None:
    name = f"{mail.created_at:%Y%m%d-%H%M%S}-{mail.id}"
    sender_name, sender = parseaddr(settings().mail_from)
    mailbox, domain = _split_address(sender)
    # Long lines keep a link in one piece for whoever reads the .eml file.
    message = EmailMessage(SMTP.clone(max_line_length=998))
    message["From"] = Address(sender_name, mailbox, domain)
    message["To"] = Address("", *_split_address(mail.recipient))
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


def _split_address(address: str) -> tuple[str, str]:
    mailbox, _, domain = address.rpartition("@")
    return mailbox, _in_ascii(domain)


def _in_ascii(host: str) -> str:
    return host if host.isascii() else link_host(host) or host


def _send_by_smtp(message: EmailMessage, server: SmtpServer, our_name: str) -> None:
    context = ssl.create_default_context()
    address = (_in_ascii(server.host), server.port, our_name)
    connection = (
        _SmtpOverTls(*address, timeout=_MAX_WAIT_SECONDS, context=context)
        if server.scheme == "smtps"
        else _Smtp(*address, timeout=_MAX_WAIT_SECONDS)
    )
    with closing(connection):
        connection.ehlo()
        if _needs_starttls(server, offered=connection.has_extn("starttls")):
            connection.starttls(context=context)
        if server.username:
            _sign_in(connection, server.username, server.password)
        connection.send_message(message)
        with suppress(OSError):  # it is delivered: a failed goodbye must not send it again
            connection.quit()


def _sign_in(connection: smtplib.SMTP, username: str, password: str) -> None:
    if (username + password).isascii():
        connection.login(username, password)
        return
    # smtplib encodes only ASCII, though servers take UTF-8 (RFC 4616).
    connection.ehlo_or_helo_if_needed()
    mechanism, answers = "LOGIN", [username, password]
    if "PLAIN" in connection.esmtp_features.get("auth", "").upper().split():
        mechanism, answers = "PLAIN", [f"\0{username}\0{password}"]
    code, reply = connection.docmd("AUTH", mechanism)
    for answer in answers:
        if code == 334:  # "go on"
            code, reply = connection.docmd(base64.b64encode(answer.encode()).decode())
    if code != 235:
        raise smtplib.SMTPAuthenticationError(code, reply)


def _needs_starttls(server: SmtpServer, offered: bool) -> bool:
    if server.scheme != "smtp":
        return server.scheme == "smtp+starttls"
    if server.host in _THIS_MACHINE:
        return offered and bool(server.username)
    return offered or bool(server.username)  # a password never crosses a network in clear
