from collections.abc import Iterator
from contextlib import contextmanager


class FileError(ValueError):
    """A file that cannot be read. Its str() is a sentence to show to a member."""


@contextmanager
def reading(place: str) -> Iterator[None]:
    """Turn a ValueError into a FileError that says where in the file it arose."""
    try:
        yield
    except ValueError as error:
        raise FileError(f"{place}: {error}") from None


def quoted(value: object) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(value)[:41])
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"
