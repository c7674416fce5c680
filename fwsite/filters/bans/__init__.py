"""Ban rules: who is shut out, and for how long."""
