"""Tables and their named queries, a file for each subject."""
