"""The output formats again, for the matches of a pattern in place of verb groups."""
