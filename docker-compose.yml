# A venue with simulated members:            docker compose up --build
# With three NATS servers and a standby too: COMPOSE_PROFILES=cluster docker compose up --build
#
# Choose the profile with that variable, not with --profile: it also picks the daemons' settings in deploy/.
# Nothing here uses TLS, so every port is published on loopback only. See docs/operations.md.

x-ante: &ante
  build: .
  restart: unless-stopped
  cap_drop: [ALL]

x-daemon: &daemon
  <<: *ante
  env_file: deploy/${COMPOSE_PROFILES:-alone}.env
  stop_grace_period: 1m

x-client: &client
  <<: *ante
  depends_on:
    daemon: { condition: service_healthy }

x-health: &health
  interval: 2s
  timeout: 2s
  retries: 5
  start_period: 1m

x-nats: &nats
  image: nats:2.15.1-alpine
  profiles: [cluster]
  restart: unless-stopped

services:
  # Creates the operator's login on the first run. The simulation uses it, and you can sign in to the console with it.
  login:
    build: .
    entrypoint: [sh, -c]
    command:
      - umask 077; test -s /data/admin.login || ante login add --data /data --member OPERATOR --user admin > /data/admin.login
    volumes: ["data:/data"]

  daemon:
    <<: *daemon
    command: serve --data /data --listen 0.0.0.0 --allow-plaintext --port 9400 --http-port 9401 --calendar always
    volumes: ["data:/data"]
    ports: ["127.0.0.1:9400:9400", "127.0.0.1:9401:9401"]
    healthcheck:
      <<: *health
      test: [CMD, curl, --fail, --silent, "http://daemon:9401/healthz"]
    depends_on:
      login: { condition: service_completed_successfully }

  gateway:
    <<: *client
    command: >-
      gateway --store /data --connect daemon:9400,standby:9400 --listen 0.0.0.0 --allow-plaintext
      --fix-port 9402 --web-port 9403 --http-port 9405
    volumes: ["fix:/data"]
    ports: ["127.0.0.1:9402:9402", "127.0.0.1:9403:9403", "127.0.0.1:9405:9405"]
    healthcheck:
      <<: *health
      test: [CMD, curl, --fail, --silent, "http://gateway:9405/healthz?role=primary"]

  crowd:
    <<: *client
    command: crowd --connect daemon:9400,standby:9400 --user admin --password-file /data/admin.login
    volumes: ["data:/data:ro"]

  console:
    <<: *client
    command: console --connect daemon:9400,standby:9400 --listen 0.0.0.0 --allow-plaintext --http-port 8080
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      <<: *health
      test: [CMD, curl, --fail, --silent, --output, /dev/null, "http://console:8080/"]

  # --partition makes it refuse to start when the cluster's settings are missing. Otherwise it would run as a second, separate venue.
  standby:
    <<: *daemon
    profiles: [cluster]
    command: serve --data /data --listen 0.0.0.0 --allow-plaintext --port 9400 --http-port 9401 --calendar always --partition main
    volumes: ["standby:/data"]
    ports: ["127.0.0.1:9410:9400", "127.0.0.1:9411:9401"]
    healthcheck:
      <<: *health
      test: [CMD, curl, --fail, --silent, "http://standby:9401/healthz"]
    depends_on:
      daemon: { condition: service_healthy }

  nats1:
    <<: *nats
    command: >-
      nats-server --config /etc/nats/ante.conf --name nats1 --addr 0.0.0.0 --port 4222 --http_port 8222 --jetstream --store_dir /data
      --cluster_name ante --cluster nats://0.0.0.0:6222 --routes nats://nats2:6222,nats://nats3:6222
    volumes: ["nats1:/data", "./deploy/nats.conf:/etc/nats/ante.conf:ro"]
    ports: ["127.0.0.1:4222:4222"]
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://nats1:8222/healthz"]

  nats2:
    <<: *nats
    command: >-
      nats-server --config /etc/nats/ante.conf --name nats2 --addr 0.0.0.0 --port 4222 --http_port 8222 --jetstream --store_dir /data
      --cluster_name ante --cluster nats://0.0.0.0:6222 --routes nats://nats1:6222,nats://nats3:6222
    volumes: ["nats2:/data", "./deploy/nats.conf:/etc/nats/ante.conf:ro"]
    ports: ["127.0.0.1:4223:4222"]
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://nats2:8222/healthz"]

  nats3:
    <<: *nats
    command: >-
      nats-server --config /etc/nats/ante.conf --name nats3 --addr 0.0.0.0 --port 4222 --http_port 8222 --jetstream --store_dir /data
      --cluster_name ante --cluster nats://0.0.0.0:6222 --routes nats://nats1:6222,nats://nats2:6222
    volumes: ["nats3:/data", "./deploy/nats.conf:/etc/nats/ante.conf:ro"]
    ports: ["127.0.0.1:4224:4222"]
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, "http://nats3:8222/healthz"]

volumes:
  data:
  fix:
  standby:
  nats1:
  nats2:
  nats3:
