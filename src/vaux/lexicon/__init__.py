"""Lexicon files, and the dictionary that they compile to."""
