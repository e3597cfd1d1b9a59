# A server that only receives webhooks, two workers and Redis. `bindwatch setup` writes .env.
x-bindwatch: &bindwatch
  build: .
  env_file: .env
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on: [redis]

services:
  server:
    <<: *bindwatch
    command: serve
    environment:
      BINDWATCH_REDIS_URL: redis://redis:6379
      BINDWATCH_CONCURRENCY: "0"
    ports: ["127.0.0.1:3000:3000"] # for a reverse proxy that adds TLS

  worker:
    <<: *bindwatch
    command: worker
    environment:
      BINDWATCH_REDIS_URL: redis://redis:6379
    deploy:
      replicas: 2

  redis:
    image: redis:7
    command: redis-server --appendonly yes --appendfsync always --maxmemory-policy noeviction
    restart: unless-stopped
    volumes: ["redis:/data"]

volumes:
  redis:
