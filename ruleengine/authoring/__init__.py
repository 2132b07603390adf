"""Starting a rulebook or a filing. What is written is whole, loads, and replaces nothing."""
