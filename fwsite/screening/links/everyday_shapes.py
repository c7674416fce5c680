"""Made-up harmless addresses for training.

The corpus's harmless half is front pages and articles, so a model trained on it alone takes any
sign-in page, long id or tracking parameter for phishing. These shapes are model-written.
"""

# ruff: noqa: SIM905 (long word lists read better as text)

import random
import re
import string
from collections.abc import Iterator, Sequence

_SUBDOMAINS = """
    app docs blog shop store news help support forum community wiki api m en de fr web cdn media
    static learn events careers jobs tickets developer open play maps library online my portal
""".split()
_LANGUAGES = ("en", "de", "fr", "es", "it", "en-us", "en-gb", "pt-br", "uk/en", "us")
_PATHS = """
    /{language}/{word}/{slug} /{year}/{month}/{month}/{slug}-{number}.html /{word}/{slug}-{hex}
    /news/{word}/{year}/{slug}/ /article/{slug}/{uuid} /{word}/{word}/{slug}-a-{uuid}
    /products/{slug}?variant={number} /{language}/p/{slug}-{number}/ /product/{number} /item/{id}
    /{language}/{word}/productpage.{number}.html /dp/{id}?ref={word} /collections/{word}?page=2
    /search?q={word}+{word} /{word}?id={number}&lang={language} /events/{number} /e/{slug}-{number}
    /s/{id} /share/{uuid} /v/{id} /watch/{number} /{word}/{id} /{word}/{uuid} /@{word}/{number}
    /{language}/latest/{word}/{word}.html /docs/{word}/{word}#{slug} /stable/{word}/index.html
    /t/{slug}/{number} /viewtopic.php?t={number} /index.php?title={word} /doi/10.{year}/{number}
    /wp-content/uploads/{year}/{month}/{slug}.pdf /sites/default/files/{year}-{month}/{slug}.pdf
    /images/{hex}.jpg /{word}/{word} /{word} /{language}/ /{language}/{word}/{word}/ / /login
    /account/login /users/sign_in /{language}/login /signup /login?next=/{word}/{word}
    /{language}/{word} /{language} /{word}/ /{word}.html /{slug}.html /{letter}
    /{language}/students/{slug} /course/{number}/{word} /~{word}/{word}/lecture{month}.pdf
""".split()
_PROJECT_HOSTS = ("github.io", "netlify.app", "vercel.app", "pages.dev", "notion.site")
_PROJECT_PATHS = ("/", "/{word}/", "/{slug}", "/{word}-{hex}{hex}")
# News about scams uses the scammers' words.
_HEADLINE_WORDS = "account login password security update verify paypal apple bank email".split()
_TRACKING = (
    "utm_source={word}&utm_medium=social&utm_campaign={word}",
    "fbclid={id}{id}{id}",
    "si={id}",
    "ref=share",
)


def everyday_addresses(domains: Sequence[str], words: Sequence[str], count: int) -> Iterator[str]:
    """Put each shape on `domains` and fill it with `words`, the same way every time."""
    chance = random.Random(0)
    for _ in range(count):
        if chance.random() < 0.03:
            name = chance.choice(["{word}{word}", "{word}-{word}"])
            shape = f"{name}.{chance.choice(_PROJECT_HOSTS)}{chance.choice(_PROJECT_PATHS)}"
        else:
            subdomain = chance.choice(["www.", "", f"{chance.choice(_SUBDOMAINS)}."])
            shape = subdomain + chance.choice(domains) + chance.choice(_PATHS)
        if chance.random() < 0.2:
            shape += ("&" if "?" in shape else "?") + chance.choice(_TRACKING)
        scheme = "http://" if chance.random() < 0.2 else "https://"
        yield scheme + re.sub(r"\{(\w+)\}", lambda blank: _fill(blank[1], words, chance), shape)


def _fill(blank: str, words: Sequence[str], chance: random.Random) -> str:
    def digits(count: int) -> str:
        return "".join(chance.choices("0123456789abcdef", k=count))

    slug = chance.choices(words, k=chance.randint(2, 10))
    if len(slug) > 7:
        slug[2:4] = chance.sample(_HEADLINE_WORDS, 2)
    return {
        "word": chance.choice(words),
        "letter": chance.choice(string.ascii_lowercase),
        "slug": "-".join(slug),
        "language": chance.choice(_LANGUAGES),
        "year": str(chance.randint(2015, 2030)),
        "month": f"{chance.randint(1, 12):02}",
        "number": str(chance.randint(10, 10 ** chance.randint(3, 11))),
        "id": "".join(
            chance.choices(string.ascii_letters + string.digits, k=chance.randint(7, 16))
        ),
        "hex": digits(12),
        "uuid": "-".join(map(digits, (8, 4, 4, 4, 12))),
    }[blank]
