# Pitwatch alone, on a Linux host that runs BlueZ:
#   PITWATCH_SESSION_TOKEN=... docker compose up --build --detach
# Then open port 39120 and sign in with that token.
services:
  pitwatch:
    build: .
    init: true
    restart: unless-stopped
    ports:
      - "39120:39120"
    volumes:
      - data:/data
      - /run/dbus:/run/dbus:ro
    cap_drop: [ALL]
    # Where the host's AppArmor mediates D-Bus, as on Ubuntu, Docker's own profile keeps Bluetooth out.
    # Run `sudo apparmor_parser --replace apparmor.txt`, and add:
    # security_opt: ["apparmor=pitwatch"]
    environment:
      PITWATCH_SESSION_TOKEN: ${PITWATCH_SESSION_TOKEN:?Choose a long random token}
      PITWATCH_DB_PATH: /data/pitwatch.db
      PITWATCH_RADIO: bluez
      # Optional: entities need a broker, and alarms on a phone need Home Assistant.
      PITWATCH_MQTT_URL: ${PITWATCH_MQTT_URL:-}
      PITWATCH_HA_URL: ${PITWATCH_HA_URL:-}
      PITWATCH_HA_TOKEN: ${PITWATCH_HA_TOKEN:-}
      TZ: ${TZ:-UTC}

volumes:
  data:
