"""Holds names and profiles to the site-wide filter words."""

import re

from wtforms import Field, Form, ValidationError

from fwsite.filters.policy.building import site_words
from fwsite.models.base import utcnow

_CAMEL_CASE_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])")


def free_of_site_words(_form: Form, field: Field) -> None:
    if field.errors:  # too long already
        return
    for text in (field.data, _CAMEL_CASE_JOINT.sub(" ", field.data)):
        if found := site_words().find(text, "", utcnow()):
            match = found[0][1]
            raise ValidationError(f"“{text[match.start : match.end]}” is not allowed on this site.")
