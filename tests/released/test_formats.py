"""Files as a release wrote them. They are never regenerated: a new format gets new files."""

from pathlib import Path

from tests.driver import words
from tests.running import fwsite

HERE = Path(__file__).parent


def test_a_first_backup_opens_with_its_database_picture_and_model(
    tmp_path, database_url, make_site
):
    settings = {"FWSITE_INSTANCE": str(tmp_path / "state"), "FWSITE_DATABASE_URL": database_url}
    assert fwsite("restore", HERE / "backup-1.zip", settings=settings).returncode == 0
    ann = make_site().visitor()
    ann.sign_in("demo-ann")
    assert "my ***** cat" in ann.read("/u/demo-ann")
    assert ann.get("/posts/1/picture").mimetype == "image/webp"
    assert "a newt" in ann.read("/review")
    assert "Filter word “dog”" in ann.read("/filters/log")
    # Only the restored model knows this word, and only the restored rule blocks it.
    tried = ann.post("/filters/tester", body="you grumblewort", sender="demo-bob")
    assert "Verdict: Blocked" in words(tried)


def test_a_first_policy_file_opens(owner):
    owner.import_list((HERE / "policy-1.json").read_bytes())
    assert "3 filters" in owner.read("/filters/words")
    assert "hot dog" in owner.read("/filters/words/allowed").rpartition("Allow")[2]
    assert "my family whom I trust less than 0.8 younger than 16" in owner.read("/filters/rules")
    assert "banned at least 2 times across the site" in owner.read("/filters/bans")
