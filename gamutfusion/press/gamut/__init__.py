"""The surface of a gamut, and clipping to it."""
