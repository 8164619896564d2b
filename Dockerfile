FROM python:3.13-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/gamutfusion \
    && /opt/gamutfusion/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.13-slim
COPY --from=build /opt/gamutfusion /opt/gamutfusion
# These stand in for Helvetica, Arial, Times and Courier in a PDF that lacks them, and give a report the
# letters of Chinese, Japanese and Korean file names.
RUN apt-get update && apt-get install --yes --no-install-recommends fonts-liberation fonts-droid-fallback \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home gamutfusion \
    && install -d -o gamutfusion -g gamutfusion /data /cache
USER 10001
WORKDIR /data
ENV PATH=/opt/gamutfusion/bin:$PATH
# On this address, the API does not start without GAMUTFUSION_API_KEYS.
ENV GAMUTFUSION_HOST=0.0.0.0
ENV GAMUTFUSION_PORT=8000
ENV GAMUTFUSION_DATA_DIR=/data
ENV GAMUTFUSION_CACHE_DIR=/cache

# The kernels are compiled for the building machine's processor. On another, a worker compiles them at start.
RUN ["python", "-c", "from gamutfusion.warmup import warm_up; warm_up()"]

VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=180s \
    CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['GAMUTFUSION_PORT'])); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["gamutfusion"]
CMD ["serve"]
