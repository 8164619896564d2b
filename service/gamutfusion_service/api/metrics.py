"""`GET /metrics`, for Prometheus."""

import time
from collections.abc import Iterator

from flask import Response
from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from gamutfusion_service.api.route import Reply, Route, backend
from gamutfusion_worker.jobs.metrics import totals


class _Collector(Collector):
    def collect(self) -> Iterator[Metric]:
        queued = backend().jobs.unfinished("queued")
        longest = max((time.time() - accepted_at for accepted_at in queued.values()), default=0)
        for name, text, value in (
            ("queue_depth", "Jobs that wait for a worker.", len(queued)),
            ("queue_oldest_seconds", "The age of the oldest of them.", longest),
            ("jobs_running", "Jobs that a worker has taken.", backend().jobs.count("running")),
            ("workers", "Processes that are ready to run jobs.", len(backend().heartbeats.alive())),
        ):
            yield GaugeMetricFamily(f"gamutfusion_{name}", text, value)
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
