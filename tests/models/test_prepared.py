from datetime import UTC, datetime

import pytest
from sqlalchemy import bindparam, insert, select, text
from sqlalchemy.exc import IntegrityError

from fwsite.models.base import db, writing
from fwsite.models.posts import Post
from fwsite.models.prepared import Prepared

NEW_POST = insert(Post).returning(Post.id)
ONE_POST = select(Post.__table__).where(Post.id == bindparam("id"))
NOW = datetime(2026, 3, 1, 12, 30, 0, 250, tzinfo=UTC)


@pytest.fixture
def post(site, owner):
    with site.app.app_context():
        yield {"wall_id": owner.id, "author_id": owner.id, "body": "a secret", "created_at": NOW}


@pytest.mark.parametrize(
    "more",
    [{}, {"scores": None}, {"scores": {"hate": 0.25}, "is_approved": True, "alt_text": "'?:x 😀"}],
)
def test_a_row_is_stored_and_read_as_sqlalchemy_would(post, more):
    with writing():
        ours = Prepared(NEW_POST).run(**post, **more)["id"]
        theirs = db.session.connection().scalar(NEW_POST, post | more)
    as_stored = db.session.execute(text("SELECT * FROM posts ORDER BY id")).mappings()
    first, second = ({**row, "id": 0} for row in as_stored)
    assert first == second
    expected = dict(db.session.execute(ONE_POST, {"id": theirs}).mappings().one())
    assert repr(Prepared(ONE_POST).run(id=ours)) == repr(
        {str(name): value for name, value in expected.items()} | {"id": ours}
    )


def test_one_insert_takes_other_columns_next_time(post):
    new_post, one_post = Prepared(NEW_POST), Prepared(ONE_POST)
    with writing():
        made = [new_post.run(**post, **more) for more in ({}, {"warning": "folded"}, {})]
    assert [one_post.run(**each)["warning"] for each in made] == ["", "folded", ""]
    assert one_post.run(id=999) == {}


def test_a_failure_undoes_the_transaction_and_names_no_text(post):
    new_post = Prepared(NEW_POST)
    with pytest.raises(IntegrityError) as failure, writing():
        new_post.run(**post)
        new_post.run(**post | {"wall_id": 999})
    assert "secret" not in str(failure.value)
    assert db.session.scalars(select(Post)).all() == []


def test_a_computed_default_must_be_given(site, post):
    if site.settings["FWSITE_DATABASE_URL"]:
        pytest.skip("SQLAlchemy computes it for a database server.")
    del post["created_at"]
    with pytest.raises(TypeError, match=r"posts\.created_at"):
        Prepared(NEW_POST).run(**post)
