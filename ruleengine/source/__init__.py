"""Rulebook files as trees of text with positions, checked against the JSON Schemas."""
