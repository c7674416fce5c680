"""Whatever people upload as a table or a list. See docs/lists.md.

`word_lists`, `domain_lists` and `labelled` each read one kind of file, with the help of `tables`.
"""
