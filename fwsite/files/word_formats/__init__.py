"""The formats that `word_lists.read_word_list` chooses between."""
