"""A rulebook as typed data: its vocabulary, filings, rules and stream actions. Nothing here changes once built."""
