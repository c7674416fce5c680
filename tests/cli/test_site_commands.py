import json
import os
import re
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner

from fwsite.cli import main
from tests.driver import INSULT, KIND
from tests.running import Browserless, Server


def run(*arguments, stdin=None, **settings):
    return CliRunner().invoke(main, [str(a) for a in arguments], input=stdin, env=settings)


def test_check_judges_each_line(tmp_path):
    policy = {
        "fwsite_policy": 1,
        "words": [{"word": "dog", "category": "offensive", "action": "strip"}],
        "rules": [{"when": {"any": [{"class": "vulgar", "min": 0.8}]}, "action": "block"}],
    }
    (tmp_path / "p.json").write_text(json.dumps(policy))
    lines = f"my d0g sleeps\r\n{INSULT}\n\n{KIND}\n".encode() + b"\xff"
    result = run("check", "--policy", tmp_path / "p.json", stdin=lines)
    answers = [json.loads(line) for line in result.stdout.splitlines()]
    assert [a["outcome"] for a in answers] == ["changed", "blocked", *["published"] * 3]
    assert (answers[0]["text"], answers[0]["reasons"][0]["spans"]) == ("my sleeps", [[3, 6]])
    assert len(answers[1]["scores"]) == 7


@pytest.mark.parametrize(("author", "outcome"), [("@BOB", "blocked"), ("ann", "published")])
def test_check_reads_usernames_as_the_site_does(tmp_path, author, outcome):
    policy = {"fwsite_policy": 1, "words": [{"word": "dog", "only_for": ["@Bob"]}]}
    (tmp_path / "p.json").write_text(json.dumps(policy))
    result = run("check", "--policy", tmp_path / "p.json", "--author", author, stdin="dog\n")
    assert json.loads(result.stdout)["outcome"] == outcome


@pytest.mark.parametrize(
    ("content", "reason"),
    [('{"fwsite_policy": 1, "rules": [{"action": "zap"}]}', "Rule 1: “action”"), ("", "no policy")],
)
def test_check_names_what_is_wrong_with_a_policy(tmp_path, content, reason):
    (tmp_path / "p.json").write_text(content)
    result = run("check", "--policy", tmp_path / "p.json", stdin="hi\n")
    assert (result.exit_code, reason in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("FWSITE_POSTS_PER_MINUTE", "many"),
        ("FWSITE_KEEP_BLOCKED_DAYS", "-1"),
        ("FWSITE_TRUSTED_PROXIES", "yes"),
        ("FWSITE_BASE_URL", "wall.example.edu"),
        ("FWSITE_SMTP_URL", "smtp://me:secret@host:port"),
        ("FWSITE_DATABASE_URL", "mysql://me:secret@host/db"),
        ("FWSITE_SECRET_KEY", "secret"),
        ("FWSITE_MAIL_FROM", "nobody"),
        ("FWSITE_INSTANCE", f"{__file__}/below-a-file"),
    ],
)
def test_a_bad_setting_stops_the_start_with_one_sentence(tmp_path, name, value):
    result = run("serve", "--port", 0, **{"FWSITE_INSTANCE": str(tmp_path), name: value})
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, name in line, "secret" in line) == (1, True, False)


def test_a_taken_port_stops_the_start(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--port", taken.getsockname()[1], FWSITE_INSTANCE=str(tmp_path))
    assert re.search(r"Port \d+ is in use.*--port", result.stderr)


def test_a_lost_admin_login_is_recovered(site, owner):
    assert run("admin", "nobody", **site.settings).exit_code == 1
    path = re.search(r"/reset/\S+", run("admin", "Owner", **site.settings).stdout)[0]
    site.visitor().do(path, password="new secret")
    owner.sign_in("owner", "new secret")
    assert "recover admin login" in owner.read("/admin/log")


def test_the_demo_is_added_once(site):
    password = re.search(r"Password: (\S+)", run("demo", **site.settings).stdout)[1]
    assert site.visitor().sign_in("demo-wren", password).status_code == 303
    assert "there already" in run("demo", **site.settings).stderr
    assert site.count("members") == 12


def test_workers_share_one_wall_and_every_count_adds_up(site, owner):
    owner.set_wall(post_audience="members")
    owner.add_filter("dog", action="mask")
    owner.add_filter("cat")

    def post(number):
        client = Browserless(server.url).register(f"m{number}")
        body = "cat" if number % 2 else "dog dog"
        return [client.post("/u/owner/posts", body=f"{body} {n}")[0] for n in range(8)]

    with Server(site.settings, "--workers", 3) as server, ThreadPoolExecutor(8) as pool:
        assert list(pool.map(post, range(8))) == [[303] * 8, [422] * 5 + [403] * 3] * 4
        assert "/setup/" in server.setup_link
    assert (site.count("posts"), site.count("bans")) == (32, 4)
    assert site.sql("SELECT hits FROM filter_words ORDER BY id") == [(64,), (20,)]
    assert site.sql("SELECT sum(count) FROM tallies WHERE kind = 'outcome'") == [(52,)]


@pytest.mark.parametrize(("proxies", "believed"), [("0", False), ("1", True)])
def test_proxy_headers_count_only_when_trusted(tmp_path, proxies, believed):
    settings = {"FWSITE_BASE_URL": "https://wall.example", "FWSITE_TRUSTED_PROXIES": proxies}
    with Server(settings | {"FWSITE_INSTANCE": str(tmp_path)}) as server:
        connection = Browserless(server.url).connection
        connection.request("GET", "/login", headers={"X-Forwarded-Proto": "https"})
        assert bool(connection.getresponse().getheader("Strict-Transport-Security")) == believed


def test_a_worker_loads_no_training_or_chart_library(tmp_path):
    script = "import sys, fwsite; fwsite.create_app(); print(*sys.modules)"
    settings = os.environ | {"FWSITE_INSTANCE": str(tmp_path)}
    modules = subprocess.check_output([sys.executable, "-c", script], env=settings, text=True)
    assert not {"sklearn", "scipy", "plotly", "onnxruntime"} & set(modules.split())
