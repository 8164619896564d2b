"""Gamut mapping algorithms, one to a module."""
