"""Transparent areas become pictures: composited in the colour that the designer saw, and then converted."""
