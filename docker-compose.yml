# docs/deploy.md tells how to install, grow and upgrade this. Its settings come from .env.
name: anchorsite

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local # rotates, so logs cannot fill the disk

x-app: &app
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  networks: [inside]
  volumes: ["data:/data"]
  environment:
    ANCHORSITE_BACKUP_DIR: ${ANCHORSITE_BACKUP_DIR:-}
    ANCHORSITE_BACKUPS_KEPT: ${ANCHORSITE_BACKUPS_KEPT:-}
    ANCHORSITE_BEHIND_PROXY: "true"
    ANCHORSITE_DATA_DIR: /data
    ANCHORSITE_EMAIL_FROM: ${ANCHORSITE_EMAIL_FROM:-}
    ANCHORSITE_HOSTS: ${ANCHORSITE_DOMAIN:?Set it in .env}
    ANCHORSITE_OIDC_CLIENT_ID: ${ANCHORSITE_OIDC_CLIENT_ID:-}
    ANCHORSITE_OIDC_NAME: ${ANCHORSITE_OIDC_NAME:-}
    ANCHORSITE_OIDC_SECRET: ${ANCHORSITE_OIDC_SECRET:-}
    ANCHORSITE_OIDC_URL: ${ANCHORSITE_OIDC_URL:-}
    ANCHORSITE_PRIVATE_WEBHOOKS: ${ANCHORSITE_PRIVATE_WEBHOOKS:-}
    ANCHORSITE_SECRET_KEY: ${ANCHORSITE_SECRET_KEY:?Set it in .env}
    # With none, all share the key that the first to start makes in /data.
    ANCHORSITE_SIGNING_KEY: ${ANCHORSITE_SIGNING_KEY:-}
    ANCHORSITE_SIGNING_PASSWORD: ${ANCHORSITE_SIGNING_PASSWORD:-}
    ANCHORSITE_TIMESTAMP_URL: ${ANCHORSITE_TIMESTAMP_URL:-}
    ANCHORSITE_TIME_ZONE: ${ANCHORSITE_TIME_ZONE:?Set it in .env}
    ANCHORSITE_URL: https://${ANCHORSITE_DOMAIN:?Set it in .env}
    CELERY_BROKER_URL: redis://redis:6379/0
    DATABASE_URL: postgres://anchorsite@postgres:5432/anchorsite
    EMAIL_URL: ${EMAIL_URL:-}
    # Outside the URL, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
  depends_on:
    migrate: { condition: service_completed_successfully }
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

x-worker: &worker
  <<: *app
  stop_grace_period: 1m
  healthcheck:
    test: [CMD-SHELL, 'celery inspect ping --timeout=5 --destination="celery@$$HOSTNAME"']
    interval: 1m
    timeout: 20s
    start_period: 1m

services:
  migrate:
    <<: *app
    command: anchorsite migrate --no-input
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *app
    command: anchorsite serve --no-migrate --host 0.0.0.0 --port 8000
    deploy:
      replicas: ${WEB_REPLICAS:-2}
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - |
          from http.client import HTTPConnection
          web = HTTPConnection("127.0.0.1", 8000)
          web.request("GET", "/healthz")
          raise SystemExit(web.getresponse().status != 200)
      interval: 10s
      timeout: 15s
      start_period: 1m

  # Judges tests. It takes no long job, so a verdict never waits for one.
  worker:
    <<: *worker
    command: >-
      celery -A anchorsite worker --queues=celery --concurrency=2 --prefetch-multiplier=1
      --without-mingle --without-gossip --loglevel=WARNING
    deploy:
      replicas: ${WORKER_REPLICAS:-1}

  # Certificates, dossiers, large imports, mail, webhooks and the daily backup.
  long-worker:
    <<: *worker
    # Of the usual 1024. `nice` would count for nothing against other containers.
    cpu_shares: 64
    command: >-
      celery -A anchorsite worker --queues=long --concurrency=2 --prefetch-multiplier=1
      --max-memory-per-child=300000 --without-mingle --without-gossip --loglevel=WARNING
    deploy:
      replicas: ${LONG_WORKER_REPLICAS:-1}

  beat:
    <<: *app
    command: celery -A anchorsite beat --loglevel=WARNING
    healthcheck:
      # While it sends jobs, it saves its schedule about every three minutes.
      test: [CMD-SHELL, 'find "$$ANCHORSITE_DATA_DIR"/beat-schedule* -mmin -10 | grep -q .']
      interval: 1m
      start_period: 1m

  postgres:
    <<: *service
    image: postgres:17-bookworm
    command: postgres -c max_connections=200
    shm_size: 256mb
    stop_grace_period: 1m
    networks: [inside]
    volumes: ["database:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: anchorsite
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    healthcheck:
      # Over TCP: while the image first sets itself up, a passing server answers on the socket.
      test: [CMD-SHELL, pg_isready -h 127.0.0.1 -p 5432 -U anchorsite]
      interval: 5s
      start_period: 1m

  # Saves nothing: the database says what is still to do.
  redis:
    <<: *service
    image: redis:7-alpine
    command: [redis-server, --save, ""]
    networks: [inside]
    tmpfs: [/data]
    healthcheck:
      test: [CMD-SHELL, redis-cli -h 127.0.0.1 -p 6379 ping | grep -q PONG]
      interval: 5s

  caddy:
    <<: *service
    image: caddy:2-alpine
    ports: ["80:80", "443:443"]
    networks: [outside, inside]
    volumes: ["./deploy:/etc/caddy:ro", "certificates:/data"]
    environment:
      ANCHORSITE_DOMAIN: ${ANCHORSITE_DOMAIN:?Set it in .env}
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: [CMD, wget, -q, -Y, "off", -O, /dev/null, "http://127.0.0.1:2020/"]
      interval: 30s

networks:
  outside:
    # Or Docker would show Caddy every IPv6 client as one address, with one lockout.
    enable_ipv6: true
  inside:
    internal: true

volumes:
  certificates: {}
  data: {}
  database: {}
