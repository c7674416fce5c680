"""What every page shares: who is asking, limits, errors, form fields and paging."""
