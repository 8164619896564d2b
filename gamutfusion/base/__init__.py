"""What every job is built from: the base class of its options, and its progress callback."""
