"""Read a date that can mean one day only."""

import re
from datetime import UTC, datetime

from fwsite.files.errors import quoted

_MONTHS = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\.?,? ")
_TIME = re.compile(r"(?:,? AT |,? |T)(\d\d?)(:\d\d(?::[\d.]+)?) ?([AP]M)? ?(Z|[+-][\d:]+)?$")
_PART = r"(\d{1,4}|[A-Z]{3,9})(?:ST|ND|RD|TH)?"
_THREE_PARTS = re.compile(r"(?:[ ,./-]+|(?: OF ))".join([_PART] * 3) + r"\.?")


def read_moment(written: str) -> datetime:
    """In UTC, which is also assumed where no offset is given. Raises ValueError."""
    text = " ".join(written[:100].upper().split()).removesuffix(" UTC").removesuffix(" GMT")
    try:
        moment = datetime.fromisoformat(_in_iso_form(text))
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise ValueError(
            f"{quoted(written)} is not a date that can be read only one way. "
            "Write it like 31 Dec 2030 or 2030-12-31 18:00."
        ) from None


def _in_iso_form(text: str) -> str:
    day, clock = _WEEKDAY.sub("", text), ""
    if time := _TIME.search(day):
        hour, rest, half, offset = time.groups("")
        hours = int(hour) % 12 + 12 * (half == "PM") if half else int(hour)
        day, clock = day[: time.start()], f"T{hours:02}{rest}{offset}"
    parts = _THREE_PARTS.fullmatch(day)
    return _iso_day(*parts.groups()) + clock if parts else text


def _iso_day(first: str, second: str, third: str) -> str:
    if len(first) == 4 and first.isdigit():
        year, readings = first, [(second, third)]
    else:
        year, readings = third, [(first, second), (second, first)]
    days = {(_month(month), int(day)) for month, day in readings if _month(month) and day.isdigit()}
    if len(days) != 1:
        raise ValueError("no reading, or two")
    month, day = days.pop()
    return f"{year}-{month:02}-{day:02}"


def _month(part: str) -> int | None:
    for number, name in enumerate(_MONTHS.split(), start=1):
        if name.startswith(part) or part.lstrip("0") == str(number):
            return number
    return None
