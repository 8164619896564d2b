"""Combining several mappings of one picture."""
