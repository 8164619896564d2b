"""A print target: its profile, its gamut, and the separation of colours into its inks."""
