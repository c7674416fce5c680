"""The two refusals. Each one's str() is a sentence to show to a member."""


class InvalidWord(ValueError):
    """A word or phrase that cannot be a filter."""


class FileError(ValueError):
    """A file that cannot be read."""
