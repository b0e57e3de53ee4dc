"""Runs of whole sentences: what readers give, the engine takes, and writers get back."""
