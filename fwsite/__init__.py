"""Filtered Wall: a small social network in which each member filters their own wall."""
