"""What `validate` and `test` do: run a rulebook's examples, and gather every finding about it."""
