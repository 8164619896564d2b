"""Send a file, or a part of it, as RFC 9110 describes in sections 13 and 14.

Werkzeug's own handling refuses ranges that it should shorten or ignore, and skips `If-Match` beside `Range`.
"""

import re
from collections.abc import Iterator
from typing import BinaryIO

from flask import Response, request, send_file
from werkzeug.exceptions import PreconditionFailed, RequestedRangeNotSatisfiable

_CHUNK_BYTES = 1 << 18
_ONE_RANGE = re.compile(r"bytes=[ \t,]*([0-9]{0,100})-([0-9]{0,100})[ \t,]*", re.IGNORECASE)


def download_reply(file: BinaryIO, name: str, media_type: str, size: int, etag: str) -> Response:
    """The answer for a file that never changes. It takes over closing the file."""
    # A proof or a map is for looking at. Any other file is for saving.
    is_shown = media_type == "image/png" and name != "print.png"
    reply = send_file(file, media_type, as_attachment=not is_shown, download_name=name, conditional=False)
    reply.call_on_close(file.close)
    reply.content_length = size
    reply.set_etag(etag)
    # A browser asks before it uses its copy, since the key, the link or the job may have ended meanwhile.
    reply.headers.update({"Accept-Ranges": "bytes", "Cache-Control": "private, no-cache"})
    try:
        if "If-Match" in request.headers and not request.if_match.contains(etag):
            raise PreconditionFailed("The file does not match `If-Match`.")
        if request.if_none_match.contains_weak(etag):
            reply.status_code = 304
        elif part := _part_asked_for(size, etag):
            reply.status_code, reply.content_length = 206, len(part)
            reply.headers["Content-Range"] = f"bytes {part.start}-{part.stop - 1}/{size}"
            reply.response, reply.direct_passthrough = _read(file, part), False
    except Exception:
        reply.close()
        raise
    return reply


def _part_asked_for(size: int, etag: str) -> range | None:
    """None stands for the whole file, which also answers several ranges, another unit, or a faulty header."""
    asked = _ONE_RANGE.fullmatch(request.headers.get("Range", ""))
    if request.method != "GET" or not asked or request.headers.get("If-Range", f'"{etag}"') != f'"{etag}"':
        return None
    first, last = (int(number) if number else None for number in asked.groups())
    if first is not None and (last is None or last >= first):
        part = range(first, size if last is None else min(last + 1, size))
    elif first is None and last is not None:
        part = range(max(size - last, 0), size)
    else:
        return None
    if not part:
        raise RequestedRangeNotSatisfiable(
            size, description=f"`Range` lies outside the file's {size:,} bytes."
        )
    return part


def _read(file: BinaryIO, part: range) -> Iterator[bytes]:
    file.seek(part.start)
    for start in part[::_CHUNK_BYTES]:
        yield file.read(min(_CHUNK_BYTES, part.stop - start))
