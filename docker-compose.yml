# Gridtruth on TimescaleDB. The steps are in docs/operations.md.
services:
  gridtruth:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - "127.0.0.1:4000:4000"
    environment:
      DATABASE_URL: postgres://gridtruth:${POSTGRES_PASSWORD:?set it in .env, in letters and digits}@database/gridtruth
    depends_on:
      database:
        condition: service_healthy

  database:
    image: timescale/timescaledb:2.19.3-pg17-oss
    restart: unless-stopped
    environment:
      POSTGRES_USER: gridtruth
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
      TIMESCALEDB_TELEMETRY: "off"
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that the image runs while it initialises listens only on a socket.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "gridtruth"]
      interval: 2s
      retries: 30

volumes:
  database:
