from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.files import domain_lists
from fwsite.files.errors import FileError
from fwsite.screening import MAX_DOMAIN_FILE_BYTES, clean_domain, read_domain_list
from fwsite.screening.links.listing import preview_domain_list

IMPORTS = Path(__file__).parent / "cases" / "imports"
HOSTS_FILE = """\
# Blocked sites
127.0.0.1 localhost localhost.localdomain
127.0.1.1 my-laptop
255.255.255.255 broadcasthost
::1 ip6-localhost ip6-loopback
fe80::1%lo0 localhost
0.0.0.0 0.0.0.0

0.0.0.0 ads.dog.example  # seen in May
0.0.0.0\tcat.example\tWWW.Cat.example
0.0.0.0 ads.dog.example
"""


@pytest.mark.parametrize(
    ("typed", "domain"),
    [
        (" Dog.Example. ", "dog.example"),
        ("*.dog.example", "dog.example"),
        ("https://dog.example:8443/page?x=1", "dog.example"),
        ("bücher.example", "xn--bcher-kva.example"),
        ("192.0.2.1", "192.0.2.1"),
        ("*.zip", "zip"),
    ],
)
def test_a_typed_domain_is_spelt_as_hosts_are(typed, domain):
    assert clean_domain(typed) == domain


@pytest.mark.parametrize(
    "typed",
    ["", "dog", "two words", "a..example", "42", "rex@dog.example", "a*.example", "a" * 300],
)
def test_what_is_not_a_domain_is_refused_with_an_example(typed):
    with pytest.raises(ValueError, match=r"dog\.example\.$"):
        clean_domain(typed)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_hosts_file_gives_its_names_once(encoding, newline):
    data = HOSTS_FILE.replace("\n", newline).encode(encoding)
    assert read_domain_list(data) == ["ads.dog.example", "cat.example", "www.cat.example"]


@pytest.mark.parametrize(
    "text",
    [
        "dog.example\ncat.example",
        "dog.example, cat.example",
        'Domain\n"dog.example";\n"cat.example";',
        "domain,note\ndog.example,sends spam\ncat.example,",
        "! a comment\n||dog.example^\nhttps://cat.example/a,b#top",
        "dog.example cat.example",
        "domain,note\ndog.example,a\tb\ncat.example,c",
        '["dog.example", "cat.example"]',
        "1,dog.example\n2,cat.example",
        "id,url,details\n1,http://dog.example/a,https://feed.example/1\n2,hxxp://cat[.]example,",
        "#domain,#severity\ndog.example,suspend\ncat.example,silence",
        "address=/dog.example/0.0.0.0\ncat.example CNAME .",
        "Kept up by people at lists.example\ndog.example\n<<<<<<< HEAD\ncat.example",
        "||dog.example^\n@@||ok.example^\n||ok.example/ads\n||ok.example^$script\n||cat.example^",
        b"dog.example\n# caf\xc3\xa9 caf\xe9\nb\xffd.example\ncat.example",
    ],
)
def test_a_plain_list_is_read_however_it_is_separated(text):
    assert read_domain_list(text) == ["dog.example", "cat.example"]


def test_a_stray_line_is_skipped_and_named():
    found = preview_domain_list("dog.example\n\nshop\n.com/ads\n")
    assert found.domains == ["dog.example"]
    assert [remark.examples for remark in found.remarks.values()] == [
        ["Line 3: “shop”", "Line 4: “.com/ads”"]
    ]


@pytest.mark.parametrize(
    ("name", "domains", "remark"),
    [
        ("url-feed.txt", [], "one page of a site that many people use"),
        ("adblock-option.txt", ["bad.example"], ""),
        ("adblock-cosmetic.txt", ["bad.example"], "does not block a whole domain"),
        ("urlhaus.csv", ["bad.example"], "its whole domain is listed"),
        ("cidr.txt", [], "range of addresses"),
    ],
)
def test_published_lists(name, domains, remark):
    found = preview_domain_list((IMPORTS / f"domains-{name}").read_bytes())
    assert found.domains == domains
    assert remark in "".join(found.remarks)


@pytest.mark.parametrize(
    "host",
    ["raw.githubusercontent.com", "bit.ly", "s3.amazonaws.com", "drive.google.com", "www.ox.ac.uk"],
)
def test_a_shared_site_is_listed_only_when_it_is_named_alone(host):
    assert read_domain_list(f"https://{host}/bad\n{host}/bad\nhttps://{host}/?bad") == []
    assert read_domain_list(f"https://{host}/") == read_domain_list(host) == [host]


def test_somebodys_own_name_at_a_free_host_is_listed():
    assert read_domain_list("https://bad.github.io/login") == ["bad.github.io"]


def test_oversized_lists_are_refused(monkeypatch):
    with pytest.raises(FileError, match="larger than"):
        read_domain_list(bytes(MAX_DOMAIN_FILE_BYTES + 1))
    monkeypatch.setattr(domain_lists, "MAX_DOMAINS", 1)
    with pytest.raises(FileError, match=r"Line 2: .* at most 1 "):
        read_domain_list("dog.example\ncat.example")


PIECES = ["0.0.0.0", "dog", ".example", "http://", "||", "^", "é", *" \n#.*:[]/,"]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_file_gives_clean_domains_or_a_refusal(data):
    try:
        domains = read_domain_list(data)
    except FileError as error:
        assert str(error)
    else:
        assert all(clean_domain(f"*.{domain}") == domain for domain in domains)
