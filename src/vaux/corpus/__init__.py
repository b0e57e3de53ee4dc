"""Many files, from input to output."""
