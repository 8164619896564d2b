"""What a page's plates say of it."""
