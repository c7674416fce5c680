"""The form for a ban rule."""

from wtforms import BooleanField, Field, SelectField, ValidationError

from fwsite.engine import bans as engine
from fwsite.engine.bans import BanRule, BlockedShare, EarlierBans
from fwsite.filters.rules.who_form import IF_UNKNOWN, Data, WhoForm, who_data, who_from
from fwsite.web.fields import choices, fraction, whole_number

_SCOPES = {"wall": "On my wall", "site": "Across the site"}


class BanRuleForm(WhoForm):
    unknown = SelectField(
        "If their profile does not say",
        choices=choices(IF_UNKNOWN, ("apply", "skip")),
        default="skip",
    )
    by_share = BooleanField("Too many of their messages are blocked", default=True)
    above = fraction("Share blocked is above", True, default=0.8, description="0.8 means 80%.")
    min_attempts = whole_number("Of at least (attempts)", engine.MAX_COUNT, True, default=5)
    share_days = whole_number("Within (days)", engine.MAX_WINDOW_DAYS, True, default=7)
    share_scope = SelectField("Counted", choices=choices(_SCOPES), default="wall")
    by_bans = BooleanField(
        "They keep getting banned", description="A ban that another rule is just starting counts."
    )
    at_least = whole_number("At least (times)", engine.MAX_COUNT, True, default=3)
    ban_days = whole_number("Within (days)", engine.MAX_WINDOW_DAYS, True, default=30)
    ban_scope = SelectField("Counted", choices=choices(_SCOPES), default="wall")
    hours = whole_number(
        "The ban lasts (hours)",
        engine.MAX_BAN_HOURS,
        default=24,
        description="A week is 168. Leave it empty to ban until you lift it.",
    )

    def validate_by_bans(self, field: Field) -> None:
        if self.errors or field.data or self.by_share.data:
            return
        if not who_from(self.data).names_somebody:
            raise ValidationError("Tick a behaviour, or say above who is banned.")

    def rule(self, paused: bool) -> BanRule:
        d = self.data
        share = BlockedShare(d["above"], d["min_attempts"], d["share_days"], d["share_scope"])
        earlier = EarlierBans(d["at_least"], d["ban_days"], d["ban_scope"])
        return BanRule(
            share if d["by_share"] else None,
            earlier if d["by_bans"] else None,
            d["hours"],
            who_from(d),
            paused,
        )


def ban_rule_data(rule: BanRule) -> Data:
    share, earlier = rule.blocked_share, rule.earlier_bans
    data: Data = {"by_share": bool(share), "by_bans": bool(earlier), "hours": rule.hours}
    if share:
        data |= {"above": share.above, "min_attempts": share.min_attempts}
        data |= {"share_days": share.days, "share_scope": share.scope}
    if earlier:
        data |= {"at_least": earlier.at_least, "ban_days": earlier.days, "ban_scope": earlier.scope}
    return who_data(rule.who) | data
