import io
from pathlib import Path

import pytest

from tests.screening.drawing import photo, saved

PHOTOS = sorted((Path(__file__).parents[1] / "screening" / "photos").iterdir())


def captioned(text):
    return io.BytesIO(saved(photo(), "JPEG", comment=text)), "photo.jpg"


def outcomes(site):
    return [outcome for (outcome,) in site.sql("SELECT outcome FROM attempts ORDER BY id")]


def test_what_phones_write_is_published(site, owner, friend):
    owner.add_filter("adobe")  # in every XMP packet's namespace
    for path in PHOTOS:
        friend.write(owner, path.name, picture=(io.BytesIO(path.read_bytes()), path.name))
    assert outcomes(site) == ["published"] * len(PHOTOS)


def test_a_caption_is_noted_in_the_log_and_its_link_is_not_judged(site, owner, friend):
    owner.set_wall(risky_links="block")
    friend.write(owner, "look", picture=captioned("Shot on <b>Phone</b> paypa1-login.com/verify"))
    assert outcomes(site) == ["published"]
    assert "Shot on <b>Phone</b>" in owner.read("/filters/log")
    assert "Shot on" not in owner.read("/u/owner")


@pytest.mark.parametrize("text", ["meet me behind the gym", "I will kill you, you fucking idiot"])
def test_a_caption_that_the_filter_objects_to_holds_the_post(site, owner, friend, text):
    owner.add_filter("gym")
    friend.write(owner, "look", picture=captioned(text))
    assert outcomes(site) == ["held"]
    assert text in owner.read("/review")
