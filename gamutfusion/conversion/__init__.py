"""Convert a picture to press files. `job.py` does the whole job, and `pipeline.py` its steps."""
