"""Remove jobs whose time is up, and the files that a killed process left behind."""

from gamutfusion_worker.jobs.backend import Backend
from gamutfusion_worker.jobs.records import prefix_of

# A scratch folder is abandoned once it has been idle for this much longer than any job may run.
_SPARE_SECONDS = 3600


def expire_jobs(backend: Backend) -> None:
    for job_id in backend.jobs.expired():
        if job := backend.jobs.get(job_id):
            backend.delete(job)
        else:
            backend.storage.delete(prefix_of(job_id))
            backend.jobs.forget_files(job_id)


def expire_scratch(backend: Backend) -> None:
    backend.scratch.sweep(idle_seconds=backend.settings.job_timeout + _SPARE_SECONDS)
