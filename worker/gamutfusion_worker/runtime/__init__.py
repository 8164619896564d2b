"""The worker's processes: starting Celery, its one task, and the watch over running jobs."""
