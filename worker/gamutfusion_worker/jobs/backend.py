"""The parts that the API and the workers share, and what the API does with jobs."""

import logging
from contextlib import suppress
from functools import cached_property
from tempfile import TemporaryFile

from redis import Redis, RedisError

from gamutfusion.errors import InputError
from gamutfusion.press.profile import describe_profile
from gamutfusion_worker.jobs import metrics, webhooks
from gamutfusion_worker.jobs.connection import BACKOFF_SECONDS, connect
from gamutfusion_worker.jobs.heartbeat import Heartbeats
from gamutfusion_worker.jobs.leases import Leases
from gamutfusion_worker.jobs.marker import Marker
from gamutfusion_worker.jobs.problems import TryLater
from gamutfusion_worker.jobs.queue import JobQueue
from gamutfusion_worker.jobs.records import JobMetadata, JobRecord, Target, prefix_of
from gamutfusion_worker.jobs.store import JobStore
from gamutfusion_worker.kinds.kind import JobInput, JobKind
from gamutfusion_worker.settings import Settings
from gamutfusion_worker.storage.files import FolderStorage, Scratch, Storage, StorageUnavailable
from gamutfusion_worker.storage.presets import Presets
from gamutfusion_worker.storage.profiles import LOCAL_OWNER, ProfileCatalogue
from gamutfusion_worker.storage.s3 import S3Storage, check_bucket

log = logging.getLogger(__name__)

_QUEUE_FULL_SECONDS = 10


class Backend:
    """The storage, Redis and queue, each opened when it is first used.

    `retry_seconds` is how long to keep trying a server that does not answer.
    """

    def __init__(self, settings: Settings, *, retry_seconds: float = BACKOFF_SECONDS) -> None:
        self.settings = settings
        self.storage: Storage = (
            S3Storage(settings, retry_seconds) if settings.s3_url else FolderStorage(settings.data_dir)
        )
        self.scratch = Scratch(settings.data_dir / "unfinished")
        self.profiles = self.profiles_of(LOCAL_OWNER)
        self.presets = Presets(settings.preset_dir, self.profiles)
        self._retry_seconds = retry_seconds

    def profiles_of(self, owner: str) -> ProfileCatalogue:
        return ProfileCatalogue(self.storage, self.scratch, self.settings.profile_dir, owner)

    @cached_property
    def redis(self) -> Redis:
        return connect(self.settings.required_redis_url(), self._retry_seconds)

    @cached_property
    def marker(self) -> Marker:
        return Marker(self.redis, self.storage, self.scratch)

    @cached_property
    def jobs(self) -> JobStore:
        return JobStore(self.redis, [metrics.on_status_change, webhooks.on_status_change])

    @cached_property
    def leases(self) -> Leases:
        return Leases(self.redis, self.settings.lease_seconds)

    @cached_property
    def queue(self) -> JobQueue:
        return JobQueue(self.settings, self.redis)

    @cached_property
    def heartbeats(self) -> Heartbeats:
        """Those of the workers that take any job. Only they make the service ready."""
        return Heartbeats(self.redis, "all")

    @cached_property
    def own_heartbeats(self) -> Heartbeats:
        return Heartbeats(self.redis, self.settings.worker_queue)

    def check_folders(self) -> None:
        """Check the storage, profiles and presets, so that a mistake shows at start and not at a job."""
        self.check_storage()
        self.profiles.check_folder()
        self.presets.check_folder()

    def check_storage(self) -> None:
        try:
            self.settings.data_dir.mkdir(parents=True, exist_ok=True)
            TemporaryFile(dir=self.settings.data_dir).close()
        except OSError as error:
            raise InputError(
                "invalid_setting",
                f"GAMUTFUSION_DATA_DIR: cannot write to {self.settings.data_dir}: {error.strerror}.",
            ) from None
        if self.settings.s3_url:
            check_bucket(self.settings)

    def submit(
        self, kind: JobKind, job_input: JobInput, metadata: JobMetadata, profile_id: str | None = None
    ) -> tuple[JobRecord, bool]:
        """Store a checked job input's files and queue the job. Return it, and whether it is new.

        If another request with the same idempotency key was quicker, the job is that one's.
        """
        job = JobRecord(
            kind=kind.name,
            options=job_input.options.model_dump(mode="json"),
            inputs={field: len(paths) for field, paths in job_input.files.items()},
            keep_seconds=self.settings.keep_seconds,
            **dict(metadata),
        )
        # Before and after, since a mount may come back, or go, while the files are being stored.
        self.marker.check(may_create=True)
        self.jobs.announce(job.id)
        try:
            for field, paths in job_input.files.items():
                for index, path in enumerate(paths):
                    self.storage.put(job.input_key(field, index), path)
            if job_input.target is not None:
                job.profile = self._keep_target(job, job_input.target, profile_id)
            self.marker.check(may_create=True)
        except Exception:
            self.discard(job.prefix)
            raise
        # If Redis fails here, it may have kept the record all the same. So the files stay, or expire.
        added = self.jobs.add(job, self.settings.max_queued)
        if added != job.id:
            self.discard(job.prefix)
            if earlier := added and self.jobs.get(added):
                return earlier, False
            detail = f"{self.settings.max_queued:,} jobs are waiting already. Send this one again later."
            raise TryLater("queue_full", detail, _QUEUE_FULL_SECONDS)
        # The job is accepted. If its message is not sent now, a worker's sweeper sends it.
        with suppress(RedisError):
            self.queue.send(job.id, job.priority, job.queue)
        return job, True

    def _keep_target(self, job: JobRecord, profile: bytes, profile_id: str | None) -> Target:
        # A copy, so that the job is printed for the profile it was accepted with, whatever changes later.
        with self.scratch.folder("profile") as folder:
            (folder / "target").write_bytes(profile)
            self.storage.put(job.target_key, folder / "target")
        info = describe_profile(profile)
        return Target(id=profile_id, description=info.description, sha256=info.sha256)

    def cancel(self, job_id: str) -> None:
        """Cancel a job that has not ended. A running one notices at its next report of progress."""
        if job := self.jobs.update(job_id, lambda job: None if job.finished else job.ended("cancelled")):
            self.discard(job.prefix)

    def delete(self, job: JobRecord) -> None:
        # Files first where that is safe, since Redis takes no change while its disk is full.
        files_gone = job.finished and self.delete_files(job.id)
        self.jobs.remove(job)
        if files_gone:
            self.jobs.forget_files(job.id)
        elif not job.finished:
            self.discard(job.prefix)

    def delete_files(self, job_id: str) -> bool:
        """Delete a job's files, and say whether they are gone. In a wrong folder they would only seem so."""
        try:
            self.marker.check()
            self.storage.delete(prefix_of(job_id))
        except StorageUnavailable as error:
            log.warning("Cannot delete %s: %s", prefix_of(job_id), error)
            return False
        return True

    def discard(self, prefix: str) -> None:
        """Delete files that would expire anyway, so a failure to do so now is no error."""
        try:
            self.storage.delete(prefix)
        except StorageUnavailable as error:
            log.warning("Cannot delete %s: %s", prefix, error)
