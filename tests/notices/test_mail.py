import asyncio
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import timedelta

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from fwsite.auth.links import RESET_LIFETIME
from fwsite.notices import transport
from tests.running import Browserless, Server, wait_for

pytestmark = pytest.mark.filterwarnings("ignore:.*(login_data|Requiring AUTH)")


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture
def certificate(tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    return context


@contextmanager
def mail_server(port, reply="250 OK", recipient_reply=None, delay=0, password="p@ss", **options):
    received = []

    class Handler:
        async def handle_RCPT(self, server, session, envelope, address, options):
            envelope.rcpt_tos.append(address)
            return recipient_reply or "250 OK"

        async def handle_DATA(self, server, session, envelope):
            received.append((envelope.rcpt_tos[0], bool(session.authenticated)))
            await asyncio.sleep(delay)
            return reply

    def check_login(server, session, envelope, mechanism, login):
        is_right = (login.login, login.password) == (b"wall", password.encode())
        return AuthResult(success=is_right, handled=False)

    controller = Controller(Handler(), "127.0.0.1", port, authenticator=check_login, **options)
    controller.start()
    try:
        yield received
    finally:
        controller.stop()


def ask_for_reset(site, name="ann"):
    site.member(name).do("/reset", email=f"{name}@example.org")


@pytest.mark.parametrize("scheme", ["smtp", "smtps"])
def test_mail_leaves_encrypted_and_signed_in(make_site, port, certificate, scheme):
    site = make_site(FWSITE_SMTP_URL=f"{scheme}://wall:p%40ss@127.0.0.1:{port}")
    starttls = {"tls_context": certificate, "require_starttls": True}
    tls = {"ssl_context": certificate, "auth_require_tls": False}
    with mail_server(port, **(starttls if scheme == "smtp" else tls)) as received:
        ask_for_reset(site)
        site.deliver()
    assert received == [("ann@example.org", True)]
    assert site.count("outbox") == 0


def test_an_untrusted_certificate_gets_no_mail(make_site, port, certificate, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    site = make_site(FWSITE_SMTP_URL=f"smtp+starttls://127.0.0.1:{port}")
    with mail_server(port, tls_context=certificate) as received:
        ask_for_reset(site)
        site.deliver()
    assert (received, site.count("outbox")) == ([], 1)


def test_a_dead_mail_server_loses_nothing(make_site, port, time_machine):
    site = make_site(FWSITE_SMTP_URL=f"smtp://127.0.0.1:{port}")
    ask_for_reset(site)
    site.deliver()
    assert "1 mail(s) could not be sent" in site.member("admin", is_admin=True).read("/admin/")
    with mail_server(port) as received:
        site.deliver()
        assert received == []
        time_machine.move_to(timedelta(seconds=6))
        site.deliver()
    assert received == [("ann@example.org", False)]


@pytest.mark.parametrize("step", ["reply", "recipient_reply"])
@pytest.mark.parametrize(("answer", "waiting"), [("550 No", 0), ("554 No", 0), ("451 Later", 1)])
def test_only_a_passing_refusal_is_tried_again(make_site, port, step, answer, waiting):
    site = make_site(FWSITE_SMTP_URL=f"smtp://127.0.0.1:{port}")
    ask_for_reset(site)
    with mail_server(port, **{step: answer}):
        site.deliver()
    assert (site.count("outbox"), site.count("admin_log")) == (waiting, 1 - waiting)


@pytest.mark.parametrize(("seconds_left", "sent"), [(60, 1), (-1, 0)])
def test_a_reset_mail_dies_with_its_link(make_site, port, time_machine, seconds_left, sent):
    site = make_site(FWSITE_SMTP_URL=f"smtp://127.0.0.1:{port}")
    ask_for_reset(site)
    time_machine.move_to(RESET_LIFETIME - timedelta(seconds=seconds_left))
    with mail_server(port) as received:
        site.deliver()
    assert (len(received), site.count("outbox")) == (sent, 0)


def test_a_server_that_is_slow_to_accept_gets_the_mail_once(make_site, port, monkeypatch):
    monkeypatch.setattr(transport, "_MAX_WAIT_SECONDS", 1)
    site = make_site(FWSITE_SMTP_URL=f"smtp://127.0.0.1:{port}")
    ask_for_reset(site)
    with mail_server(port, delay=1.5) as received:
        site.deliver()
    assert (len(received), site.count("outbox")) == (1, 0)


@pytest.mark.parametrize("not_offered", ["LOGIN", "PLAIN"])
def test_settings_need_not_be_ascii(make_site, port, certificate, not_offered):
    site = make_site(
        FWSITE_SMTP_URL=f"smtp://wall:pä€s@１２７.0.0.1:{port}",
        FWSITE_MAIL_FROM="Wänd <wall@bücher.example>",
    )
    ask_for_reset(site)
    options = {"auth_exclude_mechanism": [not_offered], "enable_SMTPUTF8": False}
    with mail_server(port, password="pä€s", tls_context=certificate, **options) as received:
        site.deliver()
    assert received == [("ann@example.org", True)]


def test_mail_waits_while_our_password_is_wrong(make_site, port, certificate):
    site = make_site(FWSITE_SMTP_URL=f"smtp://wall:wröng@127.0.0.1:{port}")
    ask_for_reset(site)
    with mail_server(port, tls_context=certificate) as received:
        site.deliver()
    assert (received, site.count("outbox")) == ([], 1)


def test_several_workers_send_each_mail_once(make_site, port):
    workers = [make_site(FWSITE_SMTP_URL=f"smtp://127.0.0.1:{port}") for _ in range(3)]
    for number in range(8):
        ask_for_reset(workers[0], f"m{number}")
    with mail_server(port) as received, ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda worker: worker.deliver(), workers))
    assert sorted(to for to, _ in received) == [f"m{n}@example.org" for n in range(8)]


def test_a_running_server_answers_first_and_mails_afterwards(tmp_path, port):
    settings = {"FWSITE_INSTANCE": str(tmp_path), "FWSITE_SMTP_URL": f"smtp://127.0.0.1:{port}"}
    with Server(settings) as server:
        ann = Browserless(server.url).register("ann")
        assert ann.post("/reset", email="ann@example.org")[0] == 303
        wait_for(lambda: "will be tried again" in server.output)
        with mail_server(port) as received:
            assert wait_for(lambda: received) == [("ann@example.org", False)]


def test_the_inbox_counts_unread_notices(owner, friend):
    friend.publish(owner, "hello")
    assert "Inbox 2" in owner.read("/")
    assert len(owner.page("/inbox").select("main .badge")) == 2
    assert "Inbox 2" not in owner.read("/")
