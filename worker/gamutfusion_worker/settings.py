"""Every setting of the API, the worker and the command line, read from `GAMUTFUSION_*` variables."""

import os
import re
from base64 import b64decode
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    DirectoryPath,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from gamutfusion.errors import InputError
from gamutfusion.pdf.options import PdfLimits

PREFIX = "GAMUTFUSION_"

# A job waits in one queue. A worker serves them all, or is kept for one that is reserved.
ReservedQueue = Literal["short", "colours"]
WorkerQueue = Literal["all", ReservedQueue]

# A name, an IPv4 address, or an IPv6 address in brackets.
HOST = r"(?:[a-z0-9_.-]+|\[[0-9a-f:.]+\])"
_HOST_AND_PORT = HOST + r"(?::[0-9]{1,5})?"


def _like(pattern: str, shape: str) -> AfterValidator:
    def check(text: str) -> str:
        # The message never quotes the value, which may be a secret.
        if not re.fullmatch(pattern, text):
            raise ValueError(f"must be {shape}")
        return text

    return AfterValidator(check)


_AT_COMMAS = BeforeValidator(
    lambda given: [each.strip() for each in given.split(",")] if isinstance(given, str) else given
)
_Key = Annotated[
    str,
    _like(
        r"(?:[a-z0-9_-]{1,40}:)?[!-9;-~]+",
        "a list of KEY or NAME:KEY, with NAME in lower case, and KEY in ASCII with no space or colon",
    ),
]
_Origin = Annotated[
    str, _like(f"https?://{_HOST_AND_PORT}", "a list like https://shop.example, in lower case")
]
_WebhookHost = Annotated[str, _like(_HOST_AND_PORT, "a list of HOST or HOST:PORT, in lower case")]
_Bucket = Annotated[str, _like(r"s3://[a-z0-9.-]+(?:/[\w.-]+)*/?", "s3://BUCKET or s3://BUCKET/PREFIX")]
_Endpoint = Annotated[str, _like(r"https?://[^\s@]+", "an http:// or https:// address")]
_UrlPrefix = Annotated[
    str,
    _like(
        r"(?!/(?:v1|web|docs|static|metrics|healthz|readyz)/?$)(?:/(?!\.)[A-Za-z0-9._~-]+)*/?",
        "a path like /gamutfusion, and not one of the service's own",
    ),
    AfterValidator(lambda path: path.rstrip("/")),
]
# What Kubernetes sets for each Service whose name begins with ours.
_SERVICE_LINK = re.compile(r".*_(?:SERVICE_HOST|SERVICE_PORT(?:_\w+)?|PORT_\d+_(?:TCP|UDP|SCTP)(?:_[A-Z]+)?)")
_SERVICE_ADDRESS = ("tcp://", "udp://", "sctp://")


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX, env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    host: str = Field("127.0.0.1", description="The address that the API listens on.")
    port: int = Field(8000, ge=0, le=65535, description="The API's port; 0 picks a free one.")
    url_prefix: _UrlPrefix = Field(
        default_factory=lambda: os.environ.get("SCRIPT_NAME", ""),
        description="The path under which a proxy offers the service; by default `SCRIPT_NAME`, if set.",
    )
    data_dir: Path = Field(
        Path("gamutfusion-data"), description="The folder for uploads, artifacts and stored profiles."
    )
    redis_url: str | None = Field(
        None,
        repr=False,
        description="Where `api` and `worker` find Redis: a `redis://`, `rediss://` or `unix://` URL. "
        "`serve` starts its own.",
    )
    profile_dir: DirectoryPath | None = Field(
        None, description="A folder of ICC profiles, each offered under its file name less the extension."
    )
    preset_dir: DirectoryPath | None = Field(None, description="A folder of presets, one JSON file each.")
    cache_dir: Path | None = Field(
        None,
        description="The folder for compiled kernels and profile tables, which can all be made again; "
        "by default `~/.cache/gamutfusion`.",
    )

    s3_url: _Bucket | None = Field(
        None, description="A bucket to keep files in, as `s3://BUCKET` or `s3://BUCKET/PREFIX`."
    )
    s3_endpoint: _Endpoint | None = Field(None, description="The S3 server, if it is not Amazon's.")
    s3_region: str | None = Field(None, description="The bucket's region, if not `AWS_REGION` or us-east-1.")
    s3_access_key_id: str | None = Field(
        None,
        repr=False,
        description="The bucket's access key. Without it, the `AWS_` variables or the machine's role apply.",
    )
    s3_secret_access_key: str | None = Field(None, repr=False, description="The secret of that key.")

    api_keys: Annotated[tuple[_Key, ...], NoDecode, _AT_COMMAS] = Field(
        (), repr=False, description="The keys that clients may send, each as `KEY` or `NAME:KEY`."
    )
    allow_anonymous: bool = Field(False, description="With no keys, serve other machines and sites too.")
    cors_origins: Annotated[tuple[_Origin, ...], NoDecode, _AT_COMMAS] = Field(
        (), description="The other sites whose pages may call the API, such as `https://shop.example`."
    )
    link_seconds: int = Field(3600, ge=1, le=10**9, description="How long a signed link works.")
    webhook_hosts: Annotated[tuple[_WebhookHost, ...], NoDecode, _AT_COMMAS] = Field(
        (), description="The hosts that webhooks may go to, each as `HOST` or `HOST:PORT`."
    )
    webhook_secret: str | None = Field(
        None,
        repr=False,
        description="What webhooks are signed with: `whsec_` and at least 24 bytes in base64.",
    )
    webhook_retry_seconds: float = Field(
        5,
        gt=0,
        le=3600,
        description="The pause after a webhook's first try. Each later one is four times as long.",
    )

    max_pixels: int = Field(
        200_000_000,
        ge=1,
        description="The maximum pixels in one picture. A comparison may have three times as many in all.",
    )
    max_pdf_pages: int = Field(PdfLimits.pages, ge=1, description="The maximum pages in one PDF.")
    max_pdf_nesting: int = Field(
        PdfLimits.nesting,
        ge=1,
        le=100,
        description="How deep a PDF's forms, patterns, masks, colour spaces and functions may be nested.",
    )
    max_pdf_objects: int = Field(
        PdfLimits.objects,
        ge=1,
        description="The maximum objects in a PDF, and drawing operators on one page. A form counts "
        "every time that it is drawn.",
    )
    max_pdf_stream_bytes: int = Field(
        PdfLimits.stream_bytes,
        ge=1 << 20,
        lt=1 << 32,
        description="The maximum bytes that a PDF's image unpacks to. Any other stream gets an eighth.",
    )
    max_pdf_page_seconds: float = Field(
        PdfLimits.page_seconds,
        gt=0,
        description="The most processor seconds for drawing a PDF's page. Past it, the page is not checked.",
    )
    max_pdf_drawing_seconds: float = Field(
        PdfLimits.drawing_seconds, gt=0, description="The same for all the pages of a PDF together."
    )
    max_pdf_drawing_bytes: int = Field(
        PdfLimits.drawing_bytes,
        ge=1 << 26,
        description="The maximum memory for drawing a PDF's page, on Linux.",
    )
    # Enough for the largest picture as uncompressed 16-bit CMYK.
    max_upload_bytes: int = Field(2 << 30, ge=1, description="The maximum bytes in one request.")
    min_free_bytes: int = Field(
        100 << 20, ge=0, description="The space that an upload must leave on the data folder's disk."
    )
    max_queued: int = Field(
        2000, ge=1, description="How many jobs may wait for a worker, of all keys together."
    )
    rate_limit: int = Field(
        30_000,
        ge=1,
        description="The maximum requests per minute for each key, and as many again for its signed links.",
    )
    max_wait: int = Field(600, ge=0, description="The maximum seconds granted to `Prefer: wait`.")
    max_waiters: int = Field(256, ge=0, le=4096, description="How many clients may wait, per API process.")
    stall_seconds: int = Field(
        60, ge=1, le=86400, description="A transfer that stands still for so long is dropped."
    )

    poster_pixels: int = Field(30_000_000, ge=1, description="Larger pictures get low priority by default.")
    job_timeout: int = Field(3600, ge=1, description="Seconds after which a running job is stopped.")
    job_memory_bytes: int | None = Field(
        None, ge=1, description="The memory that a job's process may reserve, on Linux."
    )
    max_attempts: int = Field(3, ge=1, description="How many times a job may crash before it fails.")
    lease_seconds: float = Field(
        15,
        ge=1,
        le=3600,
        description="How long a silent worker keeps its jobs, and a cancelled job has to stop.",
    )
    drain_seconds: float = Field(25, ge=0, description="How long `serve` or `api` carries on after SIGTERM.")
    keep_seconds: int = Field(
        7 * 86400,
        ge=1,
        le=10**9,
        description="How long an ended job and its files are kept. It is fixed when a job is accepted.",
    )

    api_processes: int = Field(1, ge=1, le=64, description="Processes that answer HTTP requests.")
    worker_processes: int = Field(1, ge=1, le=1024, description="Jobs that one worker runs at once.")
    worker_queue: WorkerQueue = Field(
        "all", description="`all`, or the one queue that a worker is kept for: `short` or `colours`."
    )
    threads: int | None = Field(
        None,
        ge=1,
        le=1024,
        description="Threads for each job. By default a worker's running jobs share the cores between them.",
    )
    log_level: Literal["debug", "info", "warning", "error"] = Field(
        "info", description="`debug`, which adds every GET, `info`, `warning` or `error`."
    )
    log_format: Literal["json", "text"] | None = Field(
        None, description="`json` or `text`; by default `text` on a terminal, and else `json`."
    )

    @property
    def pdf_limits(self) -> PdfLimits:
        return PdfLimits(**{each.name: getattr(self, f"max_pdf_{each.name}") for each in fields(PdfLimits)})

    @field_validator("port", mode="before")
    @classmethod
    def _is_not_a_service_link(cls, port: Any) -> Any:
        # Kubernetes sets GAMUTFUSION_PORT=tcp://… in every pod if a Service is named gamutfusion.
        return cls.model_fields["port"].default if str(port).startswith(_SERVICE_ADDRESS) else port

    @field_validator("redis_url")
    @classmethod
    def _is_redis_url(cls, url: str | None) -> str | None:
        if url is not None:
            # Imported here, so that the commands that need no server start sooner.
            from redis import ConnectionPool, RedisError

            try:
                # This opens nothing yet.
                ConnectionPool.from_url(url).make_connection()
            except (ValueError, TypeError, RedisError):
                # The library's message may quote a password.
                raise ValueError(
                    "must be redis://HOST:PORT/DB, rediss://… or unix:///PATH, with only redis-py's options"
                ) from None
        return url

    @field_validator("api_keys")
    @classmethod
    def _has_no_key_twice(cls, entries: tuple[str, ...]) -> tuple[str, ...]:
        if len({entry.rpartition(":")[2] for entry in entries}) < len(entries):
            raise ValueError("has the same key twice")
        return entries

    @field_validator("webhook_secret")
    @classmethod
    def _is_webhook_secret(cls, secret: str | None) -> str | None:
        if secret is not None and len(signing_key(secret)) < 24:
            raise ValueError("must be whsec_ and at least 24 bytes in base64: `openssl rand -base64 32`")
        return secret

    @model_validator(mode="after")
    def _has_what_goes_together(self) -> Self:
        for given, needed in (
            ("webhook_hosts", "webhook_secret"),
            ("s3_endpoint", "s3_url"),
            ("s3_access_key_id", "s3_secret_access_key"),
            ("s3_secret_access_key", "s3_access_key_id"),
        ):
            if getattr(self, given) and not getattr(self, needed):
                raise ValueError(f"{variable(given)} needs {variable(needed)} too")
        return self

    def required_redis_url(self) -> str:
        if self.redis_url is None:
            raise InputError(
                "invalid_setting",
                f"Set {PREFIX}REDIS_URL, such as redis://localhost:6379/0, "
                "or use `gamutfusion serve`, which starts its own.",
            )
        return self.redis_url


def signing_key(webhook_secret: str) -> bytes:
    """The bytes that a secret stands for; none if it is malformed."""
    try:
        return b64decode(webhook_secret.removeprefix("whsec_"), validate=True)
    except ValueError:
        return b""


def variable(setting: str) -> str:
    return PREFIX + setting.upper()


def load_settings(**overrides: Any) -> Settings:
    """The environment's settings, under those `overrides` that are not None."""
    try:
        return Settings(**{name: value for name, value in overrides.items() if value is not None})
    except ValidationError as error:
        faults = dict.fromkeys(
            "".join(f"{variable(str(name))}: " for name in fault["loc"][:1]) + f"{fault['msg']}."
            for fault in error.errors()
        )
        raise InputError("invalid_setting", " ".join(faults).replace("Value error, ", "")) from None


def unknown_variables() -> list[str]:
    """Variables that look like settings and are not, which are most likely misspelt."""
    known = {variable(name) for name in Settings.model_fields}
    return sorted(
        name
        for name, value in os.environ.items()
        if name.startswith(PREFIX)
        and not (name in known or _SERVICE_LINK.fullmatch(name) or value.startswith(_SERVICE_ADDRESS))
    )
