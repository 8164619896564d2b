# Put GAMUTFUSION_API_KEYS and any other settings into .env, then: docker compose up --build --scale worker=2

x-gamutfusion: &gamutfusion
  build: .
  init: true
  restart: unless-stopped
  env_file:
    - path: .env
      required: false
  volumes:
    - data:/data
  depends_on:
    redis:
      condition: service_healthy

x-settings: &settings
  GAMUTFUSION_REDIS_URL: redis://redis:6379/0
  # The port and the volume here depend on these, so .env may not change them.
  GAMUTFUSION_HOST: 0.0.0.0
  GAMUTFUSION_PORT: "8000"
  GAMUTFUSION_DATA_DIR: /data

services:
  api:
    <<: *gamutfusion
    command: ["api"]
    environment:
      <<: *settings
      GAMUTFUSION_API_KEYS: "${GAMUTFUSION_API_KEYS:?make a key with openssl rand -hex 24}"
    stop_grace_period: 30s
    ports:
      # Keys travel in the clear over HTTP, so other machines should come through a proxy that adds TLS.
      - "127.0.0.1:8000:8000"

  worker: &worker
    <<: *gamutfusion
    command: ["worker"]
    environment:
      <<: *settings
      GAMUTFUSION_WORKER_QUEUE: all
    # Time for a running job to finish.
    stop_grace_period: 10m
    # The image's check is for the API. `/readyz` tells whether a worker is ready.
    healthcheck:
      disable: true

  # These two take no long job, so that short ones never wait for it.
  short-worker:
    <<: *worker
    environment:
      <<: *settings
      GAMUTFUSION_WORKER_QUEUE: short
      GAMUTFUSION_WORKER_PROCESSES: "1"

  colours-worker:
    <<: *worker
    environment:
      <<: *settings
      GAMUTFUSION_WORKER_QUEUE: colours
      GAMUTFUSION_WORKER_PROCESSES: "1"

  redis:
    image: redis:7-alpine
    # With `appendfsync everysec`, a busy disk holds changes back, and a kill would then lose them.
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "no", "--maxmemory-policy", "noeviction"]
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  data:
  redis:
