"""The condition language: its grammar, its typed tree, and the checker between them."""
