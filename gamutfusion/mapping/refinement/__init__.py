"""Improving a fused picture against a measure of its appearance, inside the gamut."""
