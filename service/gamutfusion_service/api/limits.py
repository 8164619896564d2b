"""How much one key may ask for, and how much of the disk uploads may take."""

import errno
import shutil

from flask import request
from redis import RedisError

from gamutfusion_service.api.route import backend
from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.jobs.problems import TryLater

_WINDOW_SECONDS = 60


def count_request(account: str) -> None:
    """Count a request against the rate limit. The count is in Redis, so it holds across API processes."""
    key, limit = f"gamutfusion:rate:{account}", backend().settings.rate_limit
    try:
        replies = commit(
            backend().redis, lambda pipe: pipe.set(key, 0, ex=_WINDOW_SECONDS, nx=True).incr(key).ttl(key)
        )
    except RedisError:
        # Whatever needs Redis will say so. A DELETE must get through to free a full disk.
        return
    assert replies
    _, used, seconds = replies
    if used > limit:
        detail = f"This key has made more than {limit:,} requests in a minute. Wait, or use `Prefer: wait`."
        raise TryLater("rate_limited", detail, max(seconds, 1))


def check_disk_space() -> None:
    """Refuse an upload before it takes the space that Redis and the accepted jobs need."""
    settings, size = backend().settings, request.content_length or 0
    available = shutil.disk_usage(settings.data_dir).free - settings.min_free_bytes
    # One that is too large for any disk has an answer of its own.
    if available < size <= settings.max_upload_bytes:
        raise OSError(errno.ENOSPC, "Less than GAMUTFUSION_MIN_FREE_BYTES would be left")
