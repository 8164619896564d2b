"""Figures for Prometheus. They are kept in Redis, so every API process reports the same totals."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily, Metric
from redis import Redis

from gamutfusion_worker.jobs.connection import commit
from gamutfusion_worker.jobs.records import JobRecord

_KEY = "gamutfusion:metrics"
_BOUNDS = ("0.01", "0.05", "0.25", "1.0", "2.5", "5.0", "15.0", "60.0", "300.0", "900.0", "3600.0", "+Inf")

# Each name, with its help and its labels.
_COUNTERS = {
    "jobs_ended": ("Jobs that have ended.", ["kind", "status"]),
    "job_failures": ("Jobs that have failed, by the code of their error.", ["kind", "code"]),
    "job_crashes": ("Attempts that broke off.", ["kind"]),
    "webhook_tries": ("Tries to deliver a webhook, by the state that they left it in.", ["status"]),
}
_HISTOGRAMS = {
    "job_wait_seconds": ("Time from a job's acceptance to its first start.", ["kind", "priority"]),
    "job_run_seconds": ("Time that the successful attempt took.", ["kind"]),
    "job_stage_seconds": ("Time that a successful job spent in each stage.", ["kind", "stage"]),
}


def count(pipe: Any, name: str, *labels: str) -> None:
    pipe.hincrby(_KEY, json.dumps([name, labels, "count"]))


def _observe(pipe: Any, name: str, seconds: float, *labels: str) -> None:
    bound = next(bound for bound in _BOUNDS if seconds <= float(bound))
    pipe.hincrby(_KEY, json.dumps([name, labels, bound]))
    # The clocks of two machines may differ by more than a short wait.
    pipe.hincrbyfloat(_KEY, json.dumps([name, labels, "sum"]), max(seconds, 0))


def on_status_change(pipe: Any, before: JobRecord, job: JobRecord) -> None:
    """Count a change of status in the transaction that makes it, and so exactly once."""
    if job.crashes > before.crashes:
        count(pipe, "job_crashes", job.kind)
    if job.finished:
        count(pipe, "jobs_ended", job.kind, job.status)
    if job.error:
        count(pipe, "job_failures", job.kind, job.error.code)
    if job.started_at and not before.started_at:
        waited = job.started_at - job.created_at
        _observe(pipe, "job_wait_seconds", waited.total_seconds(), job.kind, job.priority)
    if job.status == "succeeded" and job.started_at and job.finished_at:
        _observe(pipe, "job_run_seconds", (job.finished_at - job.started_at).total_seconds(), job.kind)


def observe_stages(redis: Redis, kind: str, seconds: Mapping[str, float]) -> None:
    def observe(pipe: Any) -> None:
        for stage, spent in seconds.items():
            _observe(pipe, "job_stage_seconds", spent, kind, stage)

    commit(redis, observe)


def totals(redis: Any) -> Iterator[Metric]:
    stored: dict[str, dict[tuple[str, ...], dict[str, float]]] = defaultdict(dict)
    for field, value in sorted(redis.hgetall(_KEY).items()):
        name, labels, part = json.loads(field)
        stored[name].setdefault(tuple(labels), {})[part] = float(value)
    for name, (text, names) in _COUNTERS.items():
        counter = CounterMetricFamily(f"gamutfusion_{name}", text, labels=names)
        for labels, parts in stored[name].items():
            counter.add_metric(labels, parts["count"])
        yield counter
    for name, (text, names) in _HISTOGRAMS.items():
        histogram = HistogramMetricFamily(f"gamutfusion_{name}", text, labels=names)
        for labels, parts in stored[name].items():
            counts = accumulate(parts.get(bound, 0) for bound in _BOUNDS)
            histogram.add_metric(labels, list(zip(_BOUNDS, counts, strict=True)), parts["sum"])
        yield histogram
