"""The fields of a result: their one declaration, and what follows from it."""
