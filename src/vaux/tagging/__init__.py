"""The ranking of each token's readings."""
