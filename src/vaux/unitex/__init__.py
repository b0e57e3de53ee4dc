"""Exchange with Unitex: its graphs and its DELAF dictionaries."""
