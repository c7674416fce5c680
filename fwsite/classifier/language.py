"""What a model knows about the words of its language, apart from their weights."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from fwsite.text.scripts import unify


@dataclass(frozen=True)
class Language:
    """Stored in the model file, so that a model reads text the way it was trained to."""

    words: Sequence[str] = ()
    """Plainly spelt words, the commonest first."""

    suspects: Sequence[str] = ()
    """Words seen mostly in abuse. People disguise these, so they win among possible readings."""

    common: int = 0
    """How many of `words` were seen so often that their character n-grams add nothing."""

    spellings: Mapping[str, str] = field(default_factory=dict)
    """Contractions and chat spellings, each with the words it stands for."""

    roles: Mapping[str, str] = field(default_factory=dict)
    """A word's part in abuse. Upper case carries meaning (HARM); lower case links it (you)."""

    false_friends: Sequence[str] = ()
    """Words that are innocent in other languages. If any are given, those languages are muted."""

    @cached_property
    def ranks(self) -> dict[str, int]:
        return {unify(self.words[rank]): rank for rank in reversed(range(len(self.words)))}
