"""What a person sees in a text, with a map back to the original."""
