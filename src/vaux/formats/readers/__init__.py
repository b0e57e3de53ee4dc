"""One module for each input format. Its `read` takes an InputFile and yields passages."""
