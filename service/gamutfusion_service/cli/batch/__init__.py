"""Run jobs on local files, with no server."""
