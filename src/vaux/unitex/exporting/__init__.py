"""A graph, with all that Unitex needs to run it."""
