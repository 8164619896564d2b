"""A PDF to a press-ready one, and preflight."""
