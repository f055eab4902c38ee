name: Pitwatch
version: "0.1.0"
slug: pitwatch
description: Reads Bluetooth barbecue thermometers, records the cook and wakes your phone
arch: [aarch64, amd64]
homeassistant: "2026.2.0"
init: true

ingress: true
ingress_port: 8099
# Otherwise ingress refuses an upload of more than 16 MiB.
ingress_stream: true
panel_icon: mdi:grill
panel_title: Pitwatch
panel_admin: false
watchdog: "http://[HOST]:[PORT:8099]/health"

host_dbus: true
homeassistant_api: true
# Without it there is no SUPERVISOR_TOKEN. The Supervisor means to change its default to false.
supervisor_api_tcp: true
services: ["mqtt:want"]
# Read-only: certificates for the broker, and the bridge's file.
map:
  - type: ssl
  - type: app_config
ports:
  39120/tcp: null

backup: hot
backup_pre: node /app/hot-backup.mjs hold /data/pitwatch.db
backup_post: node /app/hot-backup.mjs release /data/pitwatch.db
backup_exclude: ["*.db-shm", "*.db-hold"]

options:
  auto_adopt: true
  demo: false
  log_level: info
schema:
  auto_adopt: bool
  demo: bool
  log_level: list(debug|info|warn|error)
  reconnect_grace: int(0,86400)?
  poll_interval: int(5,60)?
  adapter: str?
  ha_bluetooth: bool?
  esphome_proxy: str?
  esphome_key: password?
  mqtt_url: str?
  mqtt_username: str?
  mqtt_password: password?
  mqtt_ca_file: str?
  mqtt_cert_file: str?
  mqtt_key_file: str?
  mqtt_topic_prefix: str?
  mqtt_discovery_prefix: str?
  session_token: password?
  bridge: bool?
  bridge_devices: str?
  bridge_file: str?
