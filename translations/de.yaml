# Machine-made German. No native speaker has checked it.
configuration:
  auto_adopt:
    name: Thermometer automatisch übernehmen
    description: Ausschalten, wenn das Thermometer eines Nachbarn auftaucht. Eigene Geräte übernimmst du dann im Panel.
  demo:
    name: Demo
    description:
      Zeigt einen erfundenen Garvorgang mit emulierten Thermometern und echten Alarmen. Echte Thermometer werden solange nicht
      überwacht, deine Aufzeichnungen bleiben unberührt.
  log_level:
    name: Protokollstufe
    description: Wie ausführlich das Protokoll ist.
  reconnect_grace:
    name: Sekunden bis „Thermometer verloren“
    description: "Wie lange ein Thermometer beim Garen schweigen darf, bevor der Alarm kommt. Standard: 60."
  poll_interval:
    name: Sekunden zwischen Abfragen
    description: "Wie oft ein verbundenes Thermometer abgefragt wird. Die meisten melden Änderungen auch von selbst. Standard: 15."
  adapter:
    name: Bluetooth-Adapter
    description: Sein Name, etwa hci1, oder seine Adresse. Leer lassen, damit Pitwatch wählt.
  ha_bluetooth:
    name: Über Home Assistant mithören
    description: "Empfängt sendende Thermometer auch über die Adapter und Proxys von Home Assistant. Standard: an."
  esphome_proxy:
    name: ESPHome-Bluetooth-Proxy
    description: Host oder Host:Port eines Proxys nur für Pitwatch. Home Assistant kann ihn dann nicht mehr nutzen.
  esphome_key:
    name: Schlüssel des Proxys
    description: Der api.encryption.key aus seiner ESPHome-Konfiguration.
  mqtt_url:
    name: MQTT-Broker
    description: Etwa mqtt://broker.local oder mqtts://broker.local:8883. Leer lassen, um das Mosquitto-Add-on zu nutzen.
  mqtt_username:
    name: MQTT-Benutzername
    description: Für einen eigenen Broker.
  mqtt_password:
    name: MQTT-Passwort
    description: Für einen eigenen Broker.
  mqtt_ca_file:
    name: MQTT-Zertifizierungsstelle
    description: PEM-Datei der Stelle, die das Zertifikat des Brokers signiert hat, etwa /ssl/ca.pem.
  mqtt_cert_file:
    name: MQTT-Client-Zertifikat
    description: PEM-Datei, falls der Broker ein Zertifikat verlangt.
  mqtt_key_file:
    name: MQTT-Client-Schlüssel
    description: PEM-Datei mit dem Schlüssel dieses Zertifikats.
  mqtt_topic_prefix:
    name: MQTT-Topic-Präfix
    description:
      "Ein zweites Pitwatch am selben Broker braucht ein eigenes. Eine Änderung legt neue Entitäten an. Standard:
      pitwatch."
  mqtt_discovery_prefix:
    name: MQTT-Discovery-Präfix
    description: "Wie in der MQTT-Integration von Home Assistant eingestellt. Standard: homeassistant."
  session_token:
    name: API-Token
    description: Öffnet die API auf Port 39120 für Clients mit diesem Token. Den Port zusätzlich unter Netzwerk freigeben.
  bridge:
    name: BLE-zu-MQTT-Brücke
    description: "Veröffentlicht andere Bluetooth-Geräte und Beacons über MQTT. Standard: aus."
  bridge_devices:
    name: Geräte der Brücke
    description: Adressen, mit denen sie sich verbindet, durch Kommas getrennt. Ein ? steht für eine beliebige Ziffer.
  bridge_file:
    name: Datei der Brücke
    description: Eine Konfigurationsdatei von esp32-ble2mqtt im Konfigurationsordner dieses Add-ons, etwa
      /config/bridge.json. Schaltet die Brücke ein.
network:
  39120/tcp: API und Panel ohne Anmeldung bei Home Assistant. Geschlossen, bis ein API-Token gesetzt ist.
