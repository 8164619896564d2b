"""Remove jobs whose time is up, and the files that a killed process left behind."""

from redis import RedisError

from gamutfusion_worker.jobs.backend import Backend

SCRATCH_CHECK_SECONDS = 15

# An API shows at every check that its folders are in use, so one that is idle for so long has no owner.
_IDLE_SECONDS = 6 * SCRATCH_CHECK_SECONDS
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
    """Remove the folders of attempts that have ended, and the uploads of an API that was killed."""
    backend.scratch.show_in_use()
    for name in backend.scratch.owners():
        job_id, _, delivery = name.partition("-")
        if not delivery:
            backend.scratch.sweep(name, idle_seconds=_IDLE_SECONDS)
        elif not ((job := backend.jobs.get(job_id)) and job.is_held_by(delivery)):
            # In another service's folder, every job would seem to have ended.
            backend.marker.check()
            backend.scratch.sweep(name)
