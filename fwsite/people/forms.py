from datetime import datetime

from wtforms import SelectField, SelectMultipleField

from fwsite.engine.rule_json import MAX_AGE, MAX_TEXT
from fwsite.filters.site_check import free_of_site_words
from fwsite.models.members import Member
from fwsite.web import labels
from fwsite.web.fields import Form, choices, fraction, line, paragraphs, whole_number


class ProfileForm(Form):
    name = line("Name", 50, free_of_site_words, required=True)
    bio = paragraphs("About me", 500, free_of_site_words)
    age = whole_number(labels.ATTRIBUTES["age"], MAX_AGE)
    gender = line(labels.ATTRIBUTES["gender"], MAX_TEXT, free_of_site_words)
    course = line(labels.ATTRIBUTES["course"], MAX_TEXT, free_of_site_words)
    religion = line(labels.ATTRIBUTES["religion"], MAX_TEXT, free_of_site_words)
    politics = line(labels.ATTRIBUTES["politics"], MAX_TEXT, free_of_site_words)
    hidden_attributes = SelectMultipleField(
        "Hide from other members",
        choices=choices(labels.ATTRIBUTES),
        description="Nobody sees a hidden detail, and their rules treat it as unknown.",
    )

    def save_to(self, member: Member, now: datetime) -> None:
        if self.age.data != member.age_at(now):
            member.age, member.age_given_at = self.age.data, now
        for field in self:
            if field is not self.age:
                field.populate_obj(member, field.name)


class RatingForm(Form):
    type = SelectField(choices=choices(labels.RELATIONSHIPS))
    trust = fraction("Trust", required=True)
