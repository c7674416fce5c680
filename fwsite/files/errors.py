class FileError(ValueError):
    """A file that cannot be read. Its str() is a sentence to show to a member."""
