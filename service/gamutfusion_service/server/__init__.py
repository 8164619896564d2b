"""Run the service's processes: gunicorn, the embedded Valkey, and the supervisor behind `serve`."""
