"""`GET /metrics`, for Prometheus."""

from collections.abc import Iterator
from contextlib import suppress

from flask import Response
from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from redis import RedisError

from gamutfusion_service.api.faults import FAULTS, current_faults
from gamutfusion_service.api.route import Reply, Route, backend
from gamutfusion_worker.jobs.metrics import totals


class _Collector(Collector):
    def collect(self) -> Iterator[Metric]:
        faults = current_faults()
        gauge = GaugeMetricFamily("gamutfusion_fault", "1 while this keeps jobs waiting.", labels=["cause"])
        for cause in FAULTS:
            gauge.add_metric([cause], cause in faults)
        yield gauge
        if "redis_unavailable" not in faults:
            with suppress(RedisError):
                yield from self._from_redis()

    def _from_redis(self) -> Iterator[Metric]:
        jobs, workers = backend().jobs, backend().heartbeats.count()
        for name, text, value in (
            ("queue_depth", "Jobs that wait for a worker.", jobs.count("queued")),
            ("queue_oldest_seconds", "The age of the oldest of them.", jobs.longest_wait()),
            ("jobs_running", "Jobs that a worker has taken.", jobs.count("running")),
            ("workers", "Processes that are ready to run jobs.", workers["ready"]),
        ):
            yield GaugeMetricFamily(f"gamutfusion_{name}", text, value)
        paused = GaugeMetricFamily(
            "gamutfusion_workers_paused", "Processes that take no jobs for now.", labels=["cause"]
        )
        for cause in ("storage_unavailable", "storage_full"):
            paused.add_metric([cause], workers[cause])
        yield paused
        yield from totals(backend().redis)


def get_service_metrics() -> Response:
    return Response(generate_latest(_Collector()), content_type="text/plain; version=0.0.4; charset=utf-8")


ROUTES = [
    Route(
        "GET",
        "/metrics",
        get_service_metrics,
        "health",
        "Get queue depth, waiting time, stage time and failures",
        {200: Reply("The whole service's figures, in Prometheus's text format.", media_types=["text/plain"])},
        errors=(503,),
    )
]
