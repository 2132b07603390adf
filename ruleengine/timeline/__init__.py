"""Folding filings into the rules of each period, with precedence between them resolved."""
