"""Remove jobs whose time is up, and the files that a killed process left behind."""

from redis import RedisError

from gamutfusion_worker.jobs.backend import Backend

# A scratch folder is abandoned once it has been idle for this much longer than any job may run.
_SPARE_SECONDS = 3600
_RETRY_SECONDS = 60


def expire_jobs(backend: Backend) -> None:
    # A worker that cannot reach the files leaves the duty to one that can.
    backend.marker.check()
    for job_id in backend.jobs.expired() if _leads(backend) else []:
        if not _leads(backend):
            return
        if job := backend.jobs.get(job_id):
            backend.delete(job)
        elif backend.delete_files(job_id):
            backend.jobs.forget_files(job_id)
        else:
            backend.jobs.expire_files_in(job_id, _RETRY_SECONDS)


def _leads(backend: Backend) -> bool:
    try:
        return backend.leases.lead("expiry")
    except RedisError:
        # Nobody can lead while Redis's disk is full, and deleting files may be what frees it.
        return True


def expire_scratch(backend: Backend) -> None:
    backend.scratch.sweep(idle_seconds=backend.settings.job_timeout + _SPARE_SECONDS)
