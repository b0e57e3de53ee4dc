"""The grammar notation and its compiler."""
