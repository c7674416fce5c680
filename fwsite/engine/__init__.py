"""Decides what happens to a message. Plain Python: no Flask, no database, no clock."""
