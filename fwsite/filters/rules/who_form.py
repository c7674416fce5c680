"""The "who" part of the rule form and of the ban rule form."""

from typing import Any

from wtforms import Field, SelectField, ValidationError

from fwsite.engine.rule_json import MAX_AGE, MAX_NAMED_MEMBERS, MAX_TEXT
from fwsite.engine.who import ANY_TYPE, TEXT_ATTRIBUTES, AttributeTest, RelationshipTest, Who
from fwsite.models.members import unknown_usernames
from fwsite.models.site import site_filters
from fwsite.web import labels
from fwsite.web.fields import Form, choices, fraction, line, whole_number

# Keyed by the least and the greatest depth; 4 is "not connected".
_DISTANCES = {
    "1-4": "Anyone",
    "1-1": "Friends",
    "2-2": "Friends of friends",
    "3-3": "Friends of friends of friends",
    "1-2": "Up to two steps away",
    "1-3": "Up to three steps away",
    "2-3": "Two or three steps away",
    "2-4": "Anyone who is not my friend",
    "3-4": "Anyone more than two steps away",
    "4-4": "Anyone not connected to me",
}
IF_UNKNOWN = {"apply": "Apply the rule", "skip": "Skip the rule", "hold": "Hold for my review"}

Data = dict[str, Any]


def _comparison(attribute: str) -> SelectField:
    options = choices({"is": "is", "is_not": "is not"})
    return SelectField(labels.ATTRIBUTES[attribute], choices=options, default="is")


class WhoForm(Form):
    distance = SelectField("How close", choices=choices(_DISTANCES), default="1-4")
    type = SelectField(
        "Linked as",
        choices=choices({ANY_TYPE: "Any relationship"} | labels.RELATIONSHIPS),
        default=ANY_TYPE,
    )
    trust_below = fraction("Trust under")
    trust_at_least = fraction("Trust at least")
    age_below = whole_number("Younger than", MAX_AGE)
    age_at_least = whole_number("Aged at least", MAX_AGE)
    gender_test, gender = _comparison("gender"), line("Which gender", MAX_TEXT)
    course_test, course = _comparison("course"), line("Which course", MAX_TEXT)
    religion_test, religion = _comparison("religion"), line("Which religious view", MAX_TEXT)
    politics_test, politics = _comparison("politics"), line("Which political view", MAX_TEXT)
    members = line("Only these members", 7000, description="Usernames, separated by commas.")
    unknown = SelectField(
        "If their profile does not say", choices=choices(IF_UNKNOWN), default="skip"
    )

    def validate_members(self, field: Field) -> None:
        names = _usernames(field.data)
        if len(names) > MAX_NAMED_MEMBERS:
            raise ValidationError(f"Name at most {MAX_NAMED_MEMBERS} members.")
        if unknown := unknown_usernames(names):
            raise ValidationError(f"No member is called {unknown[0]}.")

    def validate_religion(self, field: Field) -> None:
        if field.data and field.name in site_filters().attributes_off:
            raise ValidationError("Profiles on this site do not have this detail.")

    validate_politics = validate_religion

    def validate_trust_at_least(self, field: Field) -> None:
        _check_range(field.data, self.trust_below.data)

    def validate_age_at_least(self, field: Field) -> None:
        _check_range(field.data, self.age_below.data)


def _check_range(at_least: float | None, below: float | None) -> None:
    if at_least is not None and below is not None and at_least >= below:
        raise ValidationError(f"Nobody is both at least {at_least:g} and under {below:g}.")


def who_from(data: Data) -> Who:
    attributes = [
        AttributeTest("age", test, data[f"age_{test}"])
        for test in ("below", "at_least")
        if data.get(f"age_{test}")
    ]
    attributes += [
        AttributeTest(name, data[f"{name}_test"], data[name])
        for name in TEXT_ATTRIBUTES
        if data.get(name)
    ]
    nearest, farthest = map(int, data.get("distance", "1-4").split("-"))
    kind = data.get("type", ANY_TYPE)
    if kind != ANY_TYPE and (nearest, farthest) == (1, 4):
        farthest = 3  # "anyone, linked as family" means anyone who is so linked
    link = RelationshipTest(
        kind, nearest, farthest, data.get("trust_below"), data.get("trust_at_least")
    )
    return Who(
        tuple(attributes),
        () if link == RelationshipTest() else (link,),
        _usernames(data.get("members", "")),
        data["unknown"] if attributes else "apply",
    )


def who_data(who: Who) -> Data:
    data: Data = {
        "members": ", ".join(who.members),
        "unknown": who.unknown if who.attributes else "skip",
    }
    for test in who.attributes:
        if test.name == "age":
            data[f"age_{test.test}"] = test.value
        else:
            data |= {test.name: test.value, f"{test.name}_test": test.test}
    for link in who.relationships:
        data |= {
            "type": link.type,
            "distance": f"{link.min_depth}-{link.max_depth}",
            "trust_below": link.trust_below,
            "trust_at_least": link.trust_at_least,
        }
    return data


def _usernames(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text.lower().replace(",", " ").replace("@", " ").split()))
