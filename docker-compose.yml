# Postgres, the API and a worker. docs/reference/deployment.md says how to run it.
x-database: &database
  DATABASE_URL: postgresql://lacuna@postgres:5432/lacuna?sslmode=disable
  # Outside the URL, a password needs no escaping.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}

x-lacuna: &lacuna
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: lacuna
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, which stays closed while the image sets the database up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=lacuna]
      interval: 2s
      retries: 60

  api:
    <<: *lacuna
    command: [lacuna, serve]
    environment:
      <<: *database
      HOST: 0.0.0.0
      LACUNA_WORKERS: '0'
      LACUNA_ADMIN_KEY: ${LACUNA_ADMIN_KEY:?Set LACUNA_ADMIN_KEY}
    ports:
      - 127.0.0.1:4000:4000
    volumes:
      # LACUNA_DATA_DIR, which holds the keys that sign reports.
      - data:/data
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:4000/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *lacuna
    command: [lacuna, worker]
    environment: *database
    healthcheck:
      disable: true

volumes:
  postgres:
  data:
