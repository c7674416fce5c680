import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.screening import find_links, link_host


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


def test_every_link_gets_a_lower_case_web_scheme():
    links = find_links("WWW.Dog.example/A and HTTP://dog.example/B")
    assert [link.url for link in links] == ["https://WWW.Dog.example/A", "http://dog.example/B"]


PIECES = ["http://", "HTTPS://", "www.", "dog.example", "javascript:", *"/\\@:.,()[]<>\"' \n\0é"]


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
