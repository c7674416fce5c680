"""Scores the posts and profiles that have no scores yet, as after an upgrade."""

from sqlalchemy import select, update

from fwsite.filters.classifiers import active_model
from fwsite.filters.profiles import profile_scores
from fwsite.models.base import db, writing
from fwsite.models.members import Member
from fwsite.models.posts import Post, unscored_posts

_BATCH = 50


def score_some() -> bool:
    """The newest first. False once nothing is left."""
    posts, model = unscored_posts(_BATCH), active_model()
    unscored = select(Member).where(Member.profile_scores.is_(None))
    members = db.session.scalars(unscored.limit(_BATCH)).all()
    updates = []
    for post in posts:
        texts = [text for text in post.texts().values() if text] or [""]
        by_part = [model.score(text, post.wall.topic) for text in texts]
        scores = {name: round(max(each[name] for each in by_part), 3) for name in by_part[0]}
        # One that was edited meanwhile has its own scores by now.
        still_unscored = update(Post).where(Post.id == post.id, Post.scores.is_(None))
        updates.append(still_unscored.values(scores=scores))
    for member in members:
        unchanged = update(Member).where(Member.id == member.id, Member.profile_scores.is_(None))
        updates.append(unchanged.values(profile_scores=profile_scores(member, {})))
    for statement in updates:
        with writing():
            db.session.execute(statement)
    return bool(updates)
