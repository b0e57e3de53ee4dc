"""One module for each output format, with a subclass of Writer."""
