"""Unitex's Locate. It has tokens, variables and recursion that our own engine has not."""
