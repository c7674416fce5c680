"""Filtering rules: what happens to which messages, from whom."""
