from datetime import datetime

from wtforms import BooleanField, Field, SelectField, SelectMultipleField, ValidationError

from fwsite.engine.rule_json import MAX_AGE, MAX_TEXT
from fwsite.filters.profiles import fit_for_everybody, profile_scores
from fwsite.models.base import writing
from fwsite.models.members import Member
from fwsite.models.site import site_filters
from fwsite.models.traces import leave_trace
from fwsite.web import labels
from fwsite.web.fields import Form, choices, fraction, line, paragraphs, whole_number


class ProfileForm(Form):
    name = line("Name", 50, required=True)
    ask_admin = BooleanField("This is my real name: ask the admin to approve it")
    bio = paragraphs("About me", 500, fit_for_everybody)
    age = whole_number(labels.ATTRIBUTES["age"], MAX_AGE)
    gender = line(labels.ATTRIBUTES["gender"], MAX_TEXT, fit_for_everybody)
    course = line(labels.ATTRIBUTES["course"], MAX_TEXT, fit_for_everybody)
    religion = line(labels.ATTRIBUTES["religion"], MAX_TEXT, fit_for_everybody)
    politics = line(labels.ATTRIBUTES["politics"], MAX_TEXT, fit_for_everybody)
    hidden_attributes = SelectMultipleField(
        "Hide from other members",
        choices=choices(labels.ATTRIBUTES),
        description="Nobody sees a hidden detail, and their rules treat it as unknown.",
    )

    def __init__(self, member: Member) -> None:
        super().__init__(obj=member)
        self.member, self.name_is_refused = member, False
        off = site_filters().attributes_off
        for name in off:
            del self[name]
        self.hidden_attributes.data = [n for n in self.hidden_attributes.data or () if n not in off]
        self.hidden_attributes.choices = choices(
            labels.ATTRIBUTES, [name for name in labels.ATTRIBUTES if name not in off]
        )

    def validate_name(self, field: Field) -> None:
        try:
            fit_for_everybody(self, field)
        except ValidationError:
            self.name_is_refused = True
            if not self.ask_admin.data:
                raise

    def save(self, now: datetime) -> None:
        member, changes = self.member, self.data
        del changes["ask_admin"], changes["age"]
        # A detail that is switched off stays as hidden as it was.
        kept = [name for name in member.hidden_attributes if name not in self]
        changes["hidden_attributes"] = [*(self.hidden_attributes.data or ()), *kept]
        if self.name_is_refused:
            changes["wanted_name"] = changes.pop("name")
        elif changes["name"] != member.name:
            changes["wanted_name"] = None
        if self.age.data != member.age_at(now):
            changes |= {"age": self.age.data, "age_given_at": now}
        changes["profile_scores"] = profile_scores(member, changes)
        with writing(member.id):
            if member.name not in (member.username, changes.get("name", member.name)):
                leave_trace(member.id, member.name, now, reader_id=None)
            for name, value in changes.items():
                setattr(member, name, value)


class RatingForm(Form):
    type = SelectField(choices=choices(labels.RELATIONSHIPS))
    trust = fraction("Trust", required=True)
