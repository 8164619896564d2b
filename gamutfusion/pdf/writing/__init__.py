"""Rewrite a PDF's colours in place, and make it PDF/X."""
