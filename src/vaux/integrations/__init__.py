"""Thin layers for other tools."""
