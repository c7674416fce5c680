from wtforms import (
    BooleanField,
    Field,
    IntegerField,
    RadioField,
    SelectField,
    SelectMultipleField,
    TextAreaField,
    ValidationError,
)
from wtforms.validators import InputRequired

from fwsite.filters.log_views import ReportForm as LabelForm
from fwsite.models.cases import Case
from fwsite.reports.judging import USUAL_NOTE, Decision
from fwsite.web import labels
from fwsite.web.fields import Form, choices, paragraphs

MAX_NOTE = 1000
MAX_HELP_TEXT = 500
_CLASSES = {"threat": "violence", "hate": "hate", "sexual": "sex"}
_PAUSES = {"1": "A day", "3": "3 days", "7": "A week", "30": "30 days"}


class ReportForm(Form):
    reason = RadioField(
        validators=[InputRequired("Choose a reason.")], choices=choices(labels.REPORT_REASONS)
    )
    note = paragraphs("Anything that the admin should know (optional)", MAX_NOTE)
    blacklist = BooleanField(
        "Also blacklist them",
        description="They can no longer write to you or read your wall. They can tell.",
    )
    mute = BooleanField(
        "Also mute them",
        description="You no longer see what they write, but others do. They cannot tell.",
    )


class RemovalForm(Form):
    note = paragraphs(
        "Why? The member is told this",
        MAX_NOTE,
        description="Write nothing that points to who reported.",
        render_kw={"placeholder": USUAL_NOTE},
    )


class DecisionForm(RemovalForm):
    measures = SelectMultipleField("What to do", choices=choices(labels.MEASURES))
    pause_days = SelectField("If they are stopped, for", choices=choices(_PAUSES), default="1")
    dismiss = BooleanField()
    seen = IntegerField(default=0)

    def validate_measures(self, field: Field) -> None:
        if not field.data and not self.dismiss.data:
            raise ValidationError("Tick what to do, or close the case without action.")

    def decision(self) -> Decision:
        measures = [] if self.dismiss.data else self.measures.data
        return Decision(measures, self.note.data, int(self.pause_days.data))


class ExampleForm(LabelForm):
    share = None

    @classmethod
    def for_case(cls, case: Case) -> "ExampleForm":
        """Ticked already, or one hasty click would teach that a removed threat was harmless."""
        reasons = [reason for reason in case.reasons if case.measures and reason != "worried"]
        return cls(formdata=None, classes=[_CLASSES.get(r, "offensive") for r in reasons])


def contact_field() -> TextAreaField:
    return paragraphs(
        "Whom can a student talk to?",
        MAX_HELP_TEXT,
        description="A name, and how to reach them. It is on the Help page, which anyone can open.",
    )


def helpline_field() -> TextAreaField:
    return paragraphs(
        "A helpline in your country", MAX_HELP_TEXT, description="Its name, number and hours."
    )


class HelpForm(Form):
    help_contact = contact_field()
    helpline = helpline_field()
    alerts_admin = BooleanField(
        "Alert the admins when a message sounds like distress",
        description="You get a case with that message, wherever it was sent. Members are told "
        "that this is on, and some will then say less. It misses messages, "
        "and is no crisis service.",
    )
