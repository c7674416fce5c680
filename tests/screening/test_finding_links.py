import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.screening import find_links, link_host, link_risk


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("see https://dog.example/a?b=1&c=2#d now", ["https://dog.example/a?b=1&c=2#d"]),
        ("Go to http://dog.example.", ["http://dog.example"]),
        ("really https://dog.example/a?!", ["https://dog.example/a"]),
        ("(https://dog.example/Rex_(dog))", ["https://dog.example/Rex_(dog)"]),
        ("[Rex](https://dog.example/rex)", ["https://dog.example/rex"]),
        ('<a href="https://dog.example/">', ["https://dog.example/"]),
        ("www.a.example,www.b.example", ["www.a.example", "www.b.example"]),
        ("http://a.example/,http://b.example/", ["http://a.example/", "http://b.example/"]),
        ("www.dog.example's front page", ["www.dog.example"]),
        ("http://[::1]:8000/x, then", ["http://[::1]:8000/x"]),
        ("https://bank.example@dog.example/", ["https://bank.example@dog.example/"]),
        ("看https://dog.example/犬。好", ["https://dog.example/犬"]),
        ("https://dog.example/a😀", ["https://dog.example/a"]),
        ("https://dog.example/\u202egpj.exe", ["https://dog.example/"]),
        ("javascript:alert(1) data:text/html,x ftp://dog.example", []),
        ("awww.so.cute rex@www.dog.example www. www.dog http:// https://?", []),
    ],
)
def test_a_link_ends_where_a_reader_would_end_it(text, written):
    assert [text[link.start : link.end] for link in find_links(text)] == written


@pytest.mark.parametrize(
    "written",
    [
        *("paypa1-login.com/verify", "paypa1-login.com", "PAYPA1-LOGIN.COM/verify"),
        *("pаypal.com/signin", "paypal-login.top", "paypa1.me/verify", "bit.ly/3xYz"),
        *("roblox.com.free-robux.shop/claim", "paypa1-login.com:8443/verify"),
    ],
)
@pytest.mark.parametrize("around", ["{}", "go to {}.", "look...{} now", "({})", "看{}。好"])
def test_an_address_without_a_scheme_is_checked_like_a_full_one(written, around):
    [link] = find_links(around.format(written))
    assert link.url == f"https://{written}"
    assert link_risk(link.url) >= 0.5


@pytest.mark.parametrize(
    "text",
    [
        "file.txt main.py notes.md photos.zip src/app.com run.sh/main.py node.js/react",
        "ok.so what I did.it was fun.Love you.no/yes at 5.pm e.g. U.S. 3.14 1.2.3.4",
        "follow my instagram.it is new. I use paypal.Live a little. A sign-in.so what",
        "rex@dog.com rex.com@dog.org rex@mail.dog.com We won.Net result: joy",
    ],
)
def test_file_names_and_forgotten_spaces_are_not_links(text):
    assert find_links(text) == []


def test_every_link_gets_a_lower_case_web_scheme():
    links = find_links("WWW.Dog.example/A and HTTP://dog.example/B")
    assert [link.url for link in links] == ["https://WWW.Dog.example/A", "http://dog.example/B"]


PIECES = [
    "http://",
    "HTTPS://",
    "www.",
    "dog.example",
    "dog.com",
    "javascript:",
    *"/\\@:.,()[]<>\"' \n\0é",
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=20).map("".join))
def test_links_are_safe_and_never_overlap(text):
    end = 0
    for link in find_links(text):
        assert end <= link.start < link.end <= len(text)
        assert link.url.startswith(("http://", "https://"))
        assert link.url.lower().endswith(text[link.start : link.end].lower())
        assert not set(link.url) & set('<>" \n\0')
        assert link_host(link.url)
        end = link.end
