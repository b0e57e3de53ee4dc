"""Treebanks: training on them and scoring against them."""
