"""A rulebook as a static web site. Python works out what was in force; the pages' script only looks it up."""
