"""Searching the posts and comments that I may read."""

from functools import partial

from flask import render_template

from fwsite.models.search import MAX_SEARCH_WORDS, posts_with, search_words
from fwsite.wall import blueprint
from fwsite.wall.reader import reader
from fwsite.wall.showing import threads_of
from fwsite.web.paging import paginate_passing
from fwsite.web.requests import search_query


@blueprint.get("/search")
def search() -> str:
    words = search_words(search_query())
    if not 0 < len(words) <= MAX_SEARCH_WORDS:
        return render_template("wall/search.html", words=words, max_words=MAX_SEARCH_WORDS)
    # Rights are checked in the query, so that not even the paging tells of a hidden match.
    page = paginate_passing(partial(posts_with, words, reader().readable()), reader().passing)
    threads = threads_of(page.items, with_comments=False)
    return render_template("wall/search.html", page=page, threads=threads)
