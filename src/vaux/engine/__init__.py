"""The longest-match transducer, and the groups that its outputs describe."""
