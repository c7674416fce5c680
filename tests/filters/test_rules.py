import json
from functools import cache

import pytest

from fwsite import classifier
from tests.driver import INSULT, KIND, form_values, soup, words


@pytest.fixture(autouse=True)
def _only_the_owners_rules(site):
    site.drop_house_rules()


def sentences(owner, path="/filters/rules"):
    return [words(p) for p in owner.page(path).select(".list-group-item > p")]


def outcome(site, author, owner, body):
    author.write(owner, body, submission=str(site.count("attempts")))
    return site.sql("SELECT outcome FROM attempts ORDER BY id DESC LIMIT 1")[0][0]


def add_rule(owner, **fields):
    owner.do("/filters/rules/new", save="1", **fields)
    return owner.site.last_id("rules")


def test_a_new_wall_is_balanced_and_leaves_politics_alone(owner):
    assert sentences(owner) == [
        f"Block messages from anyone, when they are rated {name} above 0.8, "
        "but hold close calls (within 0.1) for my review."
        for name in ("violence", "vulgar", "offensive", "hate", "sex")
    ]


def test_switches_and_thresholds(site, owner, friend):
    form = form_values(owner.page("/filters/rules"))
    owner.do("/filters/rules", **{k: v for k, v in form.items() if not k.endswith("-on")})
    assert outcome(site, friend, owner, INSULT) == "published"
    owner.do("/filters/rules", **form | {"political-on": "y", "political-level": "0"})
    assert outcome(site, friend, owner, KIND) != "published"
    assert len(sentences(owner)) == 6


def test_presets_replace_the_switches_and_keep_other_rules(site, owner, friend):
    add_rule(owner, members="friend", action="notify")
    owner.do("/filters/rules/preset", preset="rewrite")
    assert owner.page("/filters/rules").select_one("[name=preset][checked]")["value"] == "rewrite"
    openings = [sentence.split()[0] for sentence in sentences(owner)]
    assert openings == ["Put", "Block", "Block", "Shuffle", "Block", "Publish"]
    owner.do("/filters/rules/preset", preset="off")
    assert outcome(site, friend, owner, INSULT) == "published"


def test_a_rule_is_previewed_on_recent_messages_before_it_is_saved(site, owner, friend):
    friend.write(owner, INSULT)
    friend.write(owner, KIND)
    fields = {"levels-offensive": "0.7", "action": "hold"}
    preview = words(soup(owner.post("/filters/rules/new", **fields)).select_one("#preview"))
    assert "Hold messages from anyone, when they are rated offensive above 0.7." in preview
    assert "last 2 messages sent to your wall, this would have caught 1" in preview
    assert len(sentences(owner)) == 5


def test_the_form_gives_a_rule_back_as_it_was(owner, friend):
    rule = add_rule(
        owner,
        **{"levels-vulgar": "0.6", "levels-sex": "0.5", "also-nonneutral": "0.9"},
        **{"unless-political": "0.4"},
        distance="1-2", type="classmate", trust_below="0.5", age_below="16", course="Law",
        course_test="is_not", unknown="skip", members="@Friend", action="mask",
    )  # fmt: skip
    said = sentences(owner)[-1]
    assert said == (
        "Mask the flagged words in messages from friend who are also my classmates and classmates "
        "of classmates whom I trust less than 0.5 younger than 16 and whose course is not “Law” "
        "(but not if their profile does not say), when they are rated (vulgar above 0.6 or sex "
        "above 0.5) and not neutral above 0.9 and political below 0.4."
    )
    page = owner.page(f"/filters/rules/{rule}")
    assert not page.select(".alert-warning")
    owner.do(f"/filters/rules/{rule}", save="1", **form_values(page))
    assert sentences(owner)[-1] == said


def test_pausing_and_deleting(site, owner, friend):
    rule = add_rule(owner, action="hold")
    for step, expected in (("pause", "published"), ("resume", "held"), ("delete", "published")):
        assert friend.post(f"/filters/rules/{rule}/{step}").status_code == 404
        owner.do(f"/filters/rules/{rule}/{step}")
        assert outcome(site, friend, owner, KIND) == expected


def test_rules_see_a_hidden_attribute_as_unknown(site, owner, friend):
    add_rule(owner, age_below="16", unknown="hold")
    for profile, expected in (
        ({"age": "15"}, "blocked"),
        ({"age": "20"}, "published"),
        ({"age": "20", "hidden_attributes": "age"}, "held"),
    ):
        friend.do("/profile", name="F", **profile)
        assert outcome(site, friend, owner, KIND) == expected


@pytest.fixture
def far(site, owner, friend):
    owner.set_wall(post_audience="members")
    owner.do("/u/friend/trust", type="friend", trust="0.9")
    return site.member("far").befriend(friend)


def test_trust_is_inferred_along_paths_of_one_type(site, owner, friend, far, stranger):
    add_rule(owner, distance="2-2", type="friend", trust_below="0.5", action="hold")
    for kind, trust, expected in (
        ("friend", "0.2", "held"),
        ("friend", "0.8", "published"),
        ("family", "0.2", "published"),
    ):
        friend.do("/u/far/trust", type=kind, trust=trust)
        assert outcome(site, far, owner, KIND) == expected
    assert outcome(site, stranger, owner, KIND) == "published"


def test_paths_reach_three_steps(site, owner, far):
    third = site.member("third").befriend(far)
    fourth = site.member("fourth").befriend(third)
    add_rule(owner, distance="4-4", action="hold")
    assert [outcome(site, m, owner, KIND) for m in (third, fourth)] == ["published", "held"]


def test_the_preview_does_not_give_away_other_members_trust(owner, friend, far):
    friend.do("/u/far/trust", type="friend", trust="0.37")
    far.publish(owner, KIND)
    for level in ("0.3", "0.4"):
        preview = owner.post("/filters/rules/new", distance="2-2", trust_below=level)
        assert "would have caught 1" in words(preview)
        assert "0.37" not in preview.text


def test_a_ban_rule_is_said_back_and_edited(owner):
    form = form_values(owner.page("/filters/bans/new")) | {"by_bans": "y", "hours": ""}
    assert "until I lift it" in words(
        soup(owner.post("/filters/bans/new", **form)).select_one("#preview")
    )
    owner.do("/filters/bans/new", save="1", **form)
    path = f"/filters/bans/{owner.site.last_id('rules')}"
    owner.do(path, save="1", **form_values(owner.page(path)) | {"by_share": []})
    assert sentences(owner, "/filters/bans")[1] == (
        "Ban anyone until I lift it, when they were banned at least 3 times on my wall in 30 days."
    )


default_model = cache(classifier.load)


@pytest.mark.parametrize("name", ["violence", "vulgar", "offensive", "hate", "sex", "political"])
@pytest.mark.parametrize("true_threshold", [0.3, 0.5, 0.7])
def test_the_assistant_finds_a_simulated_members_threshold(owner, name, true_threshold):
    path, answers = f"/filters/assistant/samples?classes={name}", {}
    for sample in owner.page(path).select("fieldset"):
        score, key = default_model().score(sample.legend.text)[name], sample.input["name"]
        answers[key] = "filter" if score >= true_threshold else "pass"
        answers[f"{key}-certainty"] = min(5, 1 + round(15 * abs(score - true_threshold)))
    result = soup(owner.post(path, **answers))
    owner.do(path, save="1", **form_values(result))
    saved = form_values(owner.page("/filters/rules"))
    assert float(saved[f"{name}-level"][0]) == pytest.approx(true_threshold, abs=0.1)
    assert saved[f"{name}-on"]


def test_a_high_threshold_can_still_block(site, owner, friend):
    form = form_values(owner.page("/filters/rules"))
    owner.do("/filters/rules", **form | {key: "0.92" for key in form if key.endswith("-level")})
    assert outcome(site, friend, owner, INSULT) == "blocked"


def test_moving_a_threshold_and_back_changes_nothing(owner):
    before, form = sentences(owner), form_values(owner.page("/filters/rules"))
    owner.do("/filters/rules", **form | {"hate-level": "0.99"})
    owner.do("/filters/rules", **form)
    assert sentences(owner) == before


@pytest.mark.parametrize("numbered", [True, False], ids=["new file", "released file"])
def test_off_also_stops_switches_that_came_by_import(site, owner, friend, numbered):
    form = form_values(owner.page("/filters/rules"))
    owner.do("/filters/rules", **form | {"vulgar-level": "0.7"})
    exported = owner.get("/filters/words/policy.json").json
    if not numbered:
        del exported["switches"]
    owner.do("/filters/rules/preset", preset="strict")
    owner.import_list(json.dumps(exported), with_rules="add")
    assert form_values(owner.page("/filters/rules"))["vulgar-level"] == ["0.5"]
    owner.do("/filters/rules/preset", preset="off")
    assert outcome(site, friend, owner, INSULT) == "published"
    owner.do("/filters/rules/preset", preset="balanced")
    assert len(sentences(owner)) == 5


@pytest.mark.parametrize("name", ["political", "offensive"])
def test_presets_never_touch_the_owners_own_rule(owner, name):
    add_rule(owner, **{f"levels-{name}": "0.8"})
    before = sentences(owner)
    owner.import_list(owner.get("/filters/words/policy.json").text, with_rules="replace")
    owner.do("/filters/rules/preset", preset="off")
    assert [s.startswith("Paused") for s in sentences(owner)] == [True] * 5 + [False]
    owner.do("/filters/rules/preset", preset="balanced")
    assert sentences(owner) == before


def test_a_rewritten_word_saves_a_message_unless_the_rest_is_abuse(site, admin, owner, friend):
    admin.do("/admin/house-rules/usual")
    owner.add_filter("stupid", action="null")
    friend.publish(owner, "U are stupid")
    assert "U are null" in owner.glance("/")
    assert outcome(site, friend, owner, INSULT) == "blocked"


def test_one_click_in_the_log_adds_a_blamed_word(site, owner, friend):
    friend.write(owner, INSULT)
    button = form_values(owner.page("/filters/log"), "details form[action='/filters/words']")
    assert owner.do("/filters/words", **button).location == "/filters/log"
    ((word,),) = site.sql("SELECT word FROM filter_words")
    assert word in INSULT.lower()


def test_a_ban_rule_may_name_only_who(site, owner, friend):
    form = form_values(owner.page("/filters/bans/new")) | {"by_share": [], "save": "1"}
    assert "say above who is banned" in words(owner.post("/filters/bans/new", **form))
    owner.do("/filters/bans/new", **form | {"age_below": "16"})
    owner.import_list(owner.get("/filters/words/policy.json").text, with_rules="replace")
    assert friend.write(owner, "hello").status_code == 303
    friend.do("/profile", name="F", age="15")
    assert friend.write(owner, "hello again").status_code == 403
    assert "younger than 16" in owner.read("/blacklist")
    assert site.count("bans WHERE counts_elsewhere") == 0
    owner.do("/u/friend/unblacklist")
    assert friend.write(owner, "hello at last").status_code == 303


def test_a_link_without_a_scheme_gets_the_phishing_check(site, owner, friend):
    owner.set_wall(risky_links="block")
    assert outcome(site, friend, owner, "go to paypa1-login.com/verify") == "blocked"


def complete(owner, key, **blanks):
    chosen = form_values(owner.page("/filters/rules/new"), f"#start-{key}") | blanks
    return owner.get("/filters/rules/new", query_string=chosen)


def test_adding_a_rule_opens_on_sentences(owner):
    page = owner.page("/filters/rules/new")
    assert "messages from people who are not my friends" in words(page)
    assert not page.select_one("#advanced").has_attr("open")
    assert page.select("[type=number]") == page.select("#advanced [type=number]")


@pytest.mark.parametrize(
    ("key", "blanks", "outcomes"),
    [
        ("circle", {}, ["published", "published", "published", "held"]),
        ("names", {"members": "@Friend"}, ["held", "held", "published", "published"]),
        ("trust", {"about": "rude"}, ["published", "published", "published", "blocked"]),
    ],
)
def test_a_completed_sentence_is_previewed_and_saved(site, owner, friend, key, blanks, outcomes):
    stranger = site.member("stranger")
    owner.set_wall(post_audience="members")
    owner.do("/filters/rules/preset", preset="off")
    preview = soup(complete(owner, key, save="1", **blanks))
    assert len(sentences(owner)) == 5
    owner.do("/filters/rules/new", save="1", **form_values(preview))
    assert sentences(owner)[-1] == words(preview.select_one("#preview p"))
    sent = [outcome(site, m, owner, body) for m in (friend, stranger) for body in (KIND, INSULT)]
    assert sent == outcomes


def test_a_refused_sentence_keeps_what_was_chosen(owner):
    page = soup(complete(owner, "names", members="nobody", action="warn"))
    assert "No member is called nobody." in words(page.select_one("#start-names"))
    kept = form_values(page, "#start-names")
    assert (kept["members"], kept["action"]) == (["nobody"], ["warn"])
