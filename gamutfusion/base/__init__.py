"""What every job is built from: the base class of its options, its progress callback, and its result."""
