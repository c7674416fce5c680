import io

import pytest

from tests.driver import soup, words


def submit(member, response, **changes):
    """Sends the page's form as a browser would."""
    form = soup(response).select_one("form:has([name=carried])")
    inputs = form.select("input[type=hidden], input[checked]")
    return member.post(form["action"], **{i["name"]: i["value"] for i in inputs} | changes)


@pytest.mark.parametrize("path", ["/filters/words/import", "/admin/words/import"])
@pytest.mark.parametrize(
    ("table", "column", "expected"),
    [
        ("Nr;Wort\n1;dork\n2;<b>twit", "2", ["<b>twit", "dork"]),
        ("darn,gosh", "1", ["darn"]),
        ("darn,gosh", "0", ["darn", "gosh"]),
    ],
)
def test_an_unclear_table_is_asked_about(site, admin, path, table, column, expected):
    question = admin.post(path, pasted=table)
    assert "it is unclear" in words(question)
    assert not soup(question).select("main b")
    preview = submit(admin, question, column=column)
    assert site.count("filter_words") == 0
    assert submit(admin, preview).status_code == 303
    assert sorted(word for (word,) in site.sql("SELECT word FROM filter_words")) == expected


@pytest.mark.parametrize("column", ["-1", "x", "99", "9" * 30])
def test_an_impossible_answer_adds_nothing(site, owner, column):
    question = owner.post("/filters/words/import", pasted="darn,gosh")
    assert submit(owner, question, column=column).status_code == 200
    assert site.count("filter_words") == 0


def test_a_domain_list_is_previewed_with_what_was_skipped(site, admin):
    feed = b"bad.example\n*.zip\n[2001:db8::1]\noops\nhttps://github.com/a/b.exe\n"
    preview = admin.post("/admin/domains", file=(io.BytesIO(feed), "feed.txt"), listing="denied")
    assert "Line 4: “oops”" in words(preview)
    assert "many people use" in words(preview)
    assert site.count("domains") == 0
    submit(admin, preview, carried="bad.example <b>")
    assert site.count("domains") == 0
    submit(admin, preview)
    listed = site.sql("SELECT name FROM domains WHERE NOT allowed")
    assert sorted(listed) == [("[2001:db8::1]",), ("bad.example",), ("zip",)]
