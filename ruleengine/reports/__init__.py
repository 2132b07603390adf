"""Findings, rules and answers as people and other programs read them. Nothing here prints."""
