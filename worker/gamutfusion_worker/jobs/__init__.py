"""A job's life in Redis: its record, the queue, each attempt, and recovery after a failure."""
