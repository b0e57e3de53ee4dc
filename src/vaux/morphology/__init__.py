"""The dictionary both ways: analysis, generation and conjugation."""
