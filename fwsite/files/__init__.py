"""Whatever people upload as a table or a list."""
