# KOURO_DB_PASSWORD=... docker compose up --build --scale worker=2

x-kouro: &kouro
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    KOURO_DATABASE_URL: postgresql://kouro@database/kouro
    PGPASSWORD: &password ${KOURO_DB_PASSWORD:?Set KOURO_DB_PASSWORD to a secret of your own}
    KOURO_ALLOWED_HOSTS: ${KOURO_ALLOWED_HOSTS:-}
    KOURO_PUBLIC_URL: ${KOURO_PUBLIC_URL:-}
    KOURO_TRUSTED_PROXIES: ${KOURO_TRUSTED_PROXIES:-}
    KOURO_MAX_UPLOAD_MB: ${KOURO_MAX_UPLOAD_MB:-}
    KOURO_MAX_QUEUED_RUNS: ${KOURO_MAX_QUEUED_RUNS:-}
    KOURO_MAX_TIME_LIMIT: ${KOURO_MAX_TIME_LIMIT:-}
    KOURO_RUN_MEMORY_MB: ${KOURO_RUN_MEMORY_MB:-}
    KOURO_CORES: ${KOURO_CORES:-}
    TZ: ${TZ:-UTC}
  volumes:
    - compiled:/data
  depends_on:
    database:
      condition: service_healthy

services:
  database:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: kouro
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, which stays closed until the first start has created the database.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "kouro"]
      interval: 5s
      retries: 20

  web:
    <<: *kouro
    command: ["serve", "--host", "0.0.0.0", "--workers", "0"]
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *kouro
    command: ["worker"]
    healthcheck:
      disable: true # The image's check asks the web server, which a worker does not run.

volumes:
  compiled:
  database:
