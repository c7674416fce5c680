"""Keeps what writers in distress say about themselves away from the class rules.

"I want to kill myself" scores as violence, but abuses nobody. A high distress score alone cannot
excuse a message, or it would excuse any threat sent along. So only phrases that can be about
nobody but the writer are taken out, and the classifier judges all the rest.
"""

import re

from fwsite.engine.verdict import WORD_SOURCES, Message, Span, Verdict

MIN_DISTRESS = 0.5
_MAX_PHRASES = 10  # each one costs the classifier another turn

_VERY = (
    r"(?:(?:just|really|honestly|actually|literally|so|such|fu?c?k(?:ing?|n)|damn|bloody) ){0,3}"
)
_HARM = (
    r"(?:kill|hurt|harm|cut|burn|hang|shoot|stab|starve|drown|punish|hate|end|off|unalive|take"
    r"|slit|slash|hit|poison|throw|cutt|slitt|hitt|stabb|hat|tak|starv)(?:s|ed|ing?)?"
)
_MYSELF = r"(?:my ?self|my (?:own )?(?:fucking )?(?:life|wrists?|arms?|legs?|thighs?|throat|body))"
_INTEND = r"(?:(?:want|wanted|need|deserve|going|ready|plan|planning|about) to|wanna|gonna|should)"
_I = r"i(?:['\u2019]?m| am|['\u2019]?ll| will|['\u2019]?d| would|['\u2019]?ve| have)?"
_SELF_INSULT = (
    r"(?:worthless|useless|stupid|pathetic|ugly|fat|disgusting|dumb|failure|loser|idiot|burden"
    r"|freak|mistake|trash|garbage|shit|piece of (?:shit|trash)|waste of (?:space|air|oxygen))"
)
_OWN_PAIN = [
    rf"(?:{_I} )?{_VERY}(?:{_INTEND} )?{_VERY}{_HARM} {_MYSELF}",
    rf"(?:{_I} |^){_VERY}{_INTEND} {_VERY}(?:die|be dead|disappear|end it(?: all)?|kms)",
    rf"(?:i )?{_VERY}wish i (?:was|were|could) {_VERY}(?:dead|die|never born)",
    rf"{_I} {_VERY}(?:be )?better off dead",
    rf"(?:i['\u2019]?m|i am|i feel(?: like)?) {_VERY}(?:an? )?"
    rf"(?:{_VERY}{_SELF_INSULT},? (?:and )?){{0,4}}{_VERY}{_SELF_INSULT}",
    rf"(?:every(?:one|body)|you all|they all) {_VERY}hates? me",
    r"(?:(?:every(?:one|body)|you|they)(?:['\u2019]?d| would| will|['\u2019]?ll)?(?: all)? be )?"
    r"(?:better off|happier) (?:without me|if i (?:was|were) (?:dead|gone))",
    r"fuck my life|(?:i )?can['\u2019]?t (?:fucking )?(?:do|take) (?:this|it)(?: shit)? any ?more",
    r"(?:so )?fucking (?:tired|alone|lonely|empty|done)|kms",
]
_PHRASE = re.compile(rf"\b(?:{'|'.join(_OWN_PAIN)})\b".replace(" ", r"(?:\s+)"), re.IGNORECASE)
# "I'll kill myself. You too": what is left would mean nothing without the phrase.
_SOMEBODY_ELSE = re.compile(
    r"\b(?:you|u|ya|y'?all|your|ur|yours|yourself|yourselves|he|him|his|she|her|they|them|their"
    r"|every(?:one|body)|(?<!myself )(?<!die )too|next|first|same|if i (?:was|were|looked|had)"
    r"|as well|likewise|with me|join me)\b|@",
    re.IGNORECASE,
)
# "I'll kill myself and Sam", but not "I'll kill myself and I mean it".
_CARRIES_OVER = re.compile(
    r"\W*(?:(?:and|plus|then|along with|like|after|or)\b|[&+])"
    r"(?!\W*(?:i|im|it|its|no|nobody|nothing|this|that|be|get|never)\b)",
    re.IGNORECASE,
)
_LOOSE_START = re.compile(r"^[\s.,;:!?]*(?:(?:and|but)\b)?", re.IGNORECASE)


def own_pain(text: str) -> list[Span]:
    """Where writers speak against themselves. Nothing, if that could be turned on another."""
    spans = [match.span() for match in _PHRASE.finditer(text)]
    if not spans or _SOMEBODY_ELSE.search(_PHRASE.sub(" ", text)):
        return []
    for (_, end), (next_start, _) in zip(spans, [*spans[1:], (len(text), 0)], strict=True):
        joined = _CARRIES_OVER.match(text, end)
        if joined and text[joined.end() : next_start].strip():
            return []
    return spans


def texts_to_judge(text: str, in_distress: bool) -> list[str]:
    """What stands around the phrases, each stretch alone, as sad words also soften an insult.

    The whole text too, unless its writer is in distress and speaks only against themselves.
    """
    around = _PHRASE.split(text, _MAX_PHRASES)
    if len(around) == 1:
        return [text]
    stretches = [_LOOSE_START.sub("", each).strip() for each in around]
    whole = [] if in_distress and own_pain(text) else [text]
    return [*whole, *filter(None, stretches)] or [""]


def blocked_for_own_pain(message: Message, verdict: Verdict) -> bool:
    """Whether only filter words blocked it, and only where the writer speaks of themselves."""
    if message.distress < MIN_DISTRESS or verdict.outcome != "blocked":
        return False
    pain = own_pain(message.body)
    return all(
        reason.source in WORD_SOURCES
        and reason.part == "body"
        and any(start <= reason.spans[0][0] and reason.spans[0][1] <= end for start, end in pain)
        for reason in verdict.reasons
        if reason.action == "block"
    )
