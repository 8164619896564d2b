"""The algorithms and metrics that this version has."""

from typing import Literal

from pydantic import BaseModel, Field

from gamutfusion.mapping.algorithms.registry import ALGORITHMS
from gamutfusion.metrics.registry import BLEND_METRICS, METRICS
from gamutfusion_service.api.route import Reply, Route, json_reply


class Algorithm(BaseModel):
    name: str = Field(description="What to send in `algorithm` or `algorithms`.")
    summary: str
    source: str = Field(description="Where it is published.")


class AlgorithmList(BaseModel):
    algorithms: list[Algorithm]


class Metric(BaseModel):
    name: str = Field(description="The metric's key in `result.scores`.")
    summary: str
    better: Literal["higher", "lower"] = Field(description="Which way a closer reproduction scores.")
    low: float | None = Field(description="The lowest possible score; null if there is none.")
    high: float | None = Field(description="The highest possible score; null if there is none.")
    unit: str
    job: Literal["assessment", "blend"] = Field(
        description="The kind of job that scores it. Conversions take the metrics of `assessment` too."
    )
    has_map: bool = Field(description="Whether it has a map, and with that percentiles.")
    source: str = Field(description="Where it is published.")


class MetricList(BaseModel):
    metrics: list[Metric]


def _listing(name: str, summary: str, body: BaseModel) -> Route:
    reply = Reply(f"The {name}.", type(body), {name: body.model_dump(mode="json")[name][:1]})
    return Route(
        "GET",
        f"/v1/{name}",
        lambda: json_reply(body),
        "discovery",
        summary,
        {200: reply},
        operation_id=f"list_{name}",
    )


ROUTES = [
    _listing(
        "algorithms",
        "List the gamut mapping algorithms",
        AlgorithmList(
            algorithms=[
                Algorithm(name=name, summary=each.summary, source=each.source)
                for name, each in ALGORITHMS.items()
            ]
        ),
    ),
    _listing(
        "metrics",
        "List the quality metrics",
        MetricList(
            metrics=[
                Metric(name=name, job=job, **each._asdict())
                for job, metrics in (("assessment", METRICS), ("blend", BLEND_METRICS))
                for name, each in metrics.items()
            ]
        ),
    ),
]
