import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.screening import RISKY, host_and_parents, judge_link, link_host, link_risk


@pytest.mark.parametrize(
    ("url", "host"),
    [
        ("https://WWW.Dog.Example.:8443/a", "www.dog.example"),
        ("https://bank.example@dog.example/", "dog.example"),
        ("https://dog.example\\@bank.example/", "dog.example"),
        ("https://dog%2Eexample/", "dog.example"),
        ("https://ｄｏｇ。example/", "dog.example"),
        ("https://bücher.example/", "xn--bcher-kva.example"),
        ("http://0xC0000201/", "192.0.2.1"),
        ("dog.example:8000/a", "dog.example"),
        ("javascript:alert(1)", ""),
        ("", ""),
    ],
)
def test_the_host_is_the_one_a_browser_would_visit(url, host):
    assert link_host(url) == host


def test_a_domain_covers_its_subdomains_but_not_longer_names():
    assert host_and_parents("a.dog.example") == ["a.dog.example", "dog.example", "example"]
    assert "dog.example" not in host_and_parents("bulldog.example")
    assert host_and_parents("192.0.2.1") == ["192.0.2.1"]
    assert host_and_parents("") == []


@pytest.mark.parametrize(
    ("url", "reason"),
    [
        ("https://www.google.com@dog.example/", "before the @"),
        ("http://192.0.2.1/", "IP address"),
        ("http://3221225985/", "IP address"),
        ("http://[2001:db8::1]/", "IP address"),
        ("https://bаnk.example/", "different alphabets"),
        ("https://аррӏе.example/", "looks like “apple”"),
        ("https://paypa1.example/", "looks like “paypal”"),
        ("https://rnicrosoft.example/", "looks like “microsoft”"),
        ("https://wíkipedia.example/", "looks like “wikipedia”"),
        ("https://gooogle.example/", "looks like “google”"),
        ("https://amazom.example/", "looks like “amazon”"),
        ("https://paypal.com.dog.example/", "really dog.example"),
        ("https://netflix-billing.example/", "the name “netflix”"),
        ("https://applesupport.example/", "the name “apple”"),
        ("https://bbc.co.uk.dog.example/news", "the name “bbc.co.uk”"),
        ("https://login.mit.edu.dog.example/", "the name “mit.edu”"),
        ("https://www.google.com/url?q=http://paypa1.example", "sends you on to paypa1.example"),
        ("http://dog.example/wp-includes/x/secure/verify.php?email=a@b.example", "resembles"),
    ],
)
def test_a_deceptive_address_is_risky_and_says_why(url, reason):
    judgement = judge_link(url)
    assert judgement.risky
    assert reason in " ".join(judgement.reasons)


@pytest.mark.parametrize(
    "url",
    [
        "https://en.wikipedia.org/wiki/PayPal",
        "https://www.youtube.com/watch?v=aB3dE9xYz_0&t=42s",
        "https://github.com/pallets/flask/blob/main/src/flask/app.py",
        "https://docs.google.com/forms/d/e/1FAIpQLSf0aB3dE9xYz0aB3dE9xYz/viewform?usp=sf_link",
        "https://us02web.zoom.us/j/81234567890?pwd=aB3dE9xYz0aB3dE9xYz",
        "https://www.amazon.co.uk/dp/B00ABC1234",
        "https://www.daily-courier.example/news/2026/05/council-votes-to-keep-the-library-open",
        "https://login.state.edu/idp/profile/SAML2/Redirect/SSO?execution=e1s1",
        "https://sso.somewhere.ac.jp/cas/login?service=https%3A%2F%2Flms.somewhere.ac.jp",
        "https://moodle.uni-irgendwo.de/login/index.php",
        "https://www.apple-pie-recipes.example/",
        "https://support.thebay.com/",
        "https://www.bücher.de/",
        "https://jane-doe.github.io/portfolio/",
    ],
)
def test_what_students_share_is_not_flagged(url):
    judgement = judge_link(url)
    assert judgement.risk < RISKY
    assert judgement.reasons == ()


@pytest.mark.parametrize(
    ("url", "domain"),
    [("https://a.b.dog.co.uk/", "dog.co.uk"), ("https://a.dog.github.io/", "dog.github.io")],
)
def test_the_domain_shown_is_the_part_that_has_an_owner(url, domain):
    assert judge_link(url).domain == domain


PIECES = ["http://", "xn--", "paypal", "com", "0x", "\ud800", "а", *"./\\@:%[]-1?#"]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=12).map("".join))
def test_any_text_gets_a_risk_and_a_risky_one_a_reason(url):
    judgement = judge_link(url)
    assert 0 <= link_risk(url) <= 1
    assert judgement.risky == bool(judgement.reasons)
    assert judgement.host == link_host(url)
    assert judgement.host.isascii()
