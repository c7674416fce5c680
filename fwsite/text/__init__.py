"""What a person sees in a text, with a map back to the original."""

from fwsite.text.reading import Reading, read
from fwsite.text.spelling import Dictionary
from fwsite.text.suspects import Suspect

__all__ = ["Dictionary", "Reading", "Suspect", "read"]
