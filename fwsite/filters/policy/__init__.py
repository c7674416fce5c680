"""From rows in the database to what the engine takes: a Policy and an Author."""
