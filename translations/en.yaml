configuration:
  auto_adopt:
    name: Adopt thermometers on sight
    description: Turn this off if a neighbour's thermometer turns up. You then adopt yours in the panel.
  demo:
    name: Demo
    description:
      Runs a made-up cook on emulated thermometers, with real alarms. Real thermometers are not watched meanwhile, and your cooks
      are left alone.
  log_level:
    name: Log level
    description: How much goes into the log.
  reconnect_grace:
    name: Seconds before "thermometer lost"
    description: "How long a thermometer may be silent during a cook before the alarm. Default: 60."
  poll_interval:
    name: Seconds between reads
    description: "How often a connected thermometer is asked. Most also report changes by themselves. Default: 15."
  adapter:
    name: Bluetooth adapter
    description: Its name, such as hci1, or its address. Leave it empty to let Pitwatch choose.
  ha_bluetooth:
    name: Listen through Home Assistant
    description: "Also hears broadcasting thermometers through Home Assistant's adapters and proxies. Default: on."
  esphome_proxy:
    name: ESPHome Bluetooth proxy
    description: Host or host:port of a proxy set aside for Pitwatch. Home Assistant can no longer use it.
  esphome_key:
    name: Encryption key of the proxy
    description: The api.encryption.key of its ESPHome configuration.
  mqtt_url:
    name: MQTT broker
    description: Such as mqtt://broker.local or mqtts://broker.local:8883. Leave it empty to use the Mosquitto add-on.
  mqtt_username:
    name: MQTT user name
    description: For a broker of your own.
  mqtt_password:
    name: MQTT password
    description: For a broker of your own.
  mqtt_ca_file:
    name: MQTT certificate authority
    description: PEM file of the authority that signed the broker's certificate, such as /ssl/ca.pem.
  mqtt_cert_file:
    name: MQTT client certificate
    description: PEM file, for a broker that asks for one.
  mqtt_key_file:
    name: MQTT client key
    description: PEM file of the key of that certificate.
  mqtt_topic_prefix:
    name: MQTT topic prefix
    description: "A second Pitwatch on the same broker needs its own. Changing it makes new entities. Default: pitwatch."
  mqtt_discovery_prefix:
    name: MQTT discovery prefix
    description: "As set in Home Assistant's MQTT integration. Default: homeassistant."
  session_token:
    name: API token
    description: Opens the API on port 39120 to clients that present this token. Map the port under Network too.
  bridge:
    name: BLE-to-MQTT bridge
    description: "Publishes other Bluetooth devices and beacons to MQTT. Default: off."
  bridge_devices:
    name: Devices of the bridge
    description: Addresses to connect to, separated by commas. A ? matches any digit.
  bridge_file:
    name: File of the bridge
    description: A config file of esp32-ble2mqtt in this add-on's config folder, such as /config/bridge.json. Turns the bridge on.
network:
  39120/tcp: API and panel without the Home Assistant login. Closed until an API token is set.
