"""Check an uploaded picture, scan it for messages and make the copy that is served."""
