# Machine-made Dutch. No native speaker has checked it.
configuration:
  auto_adopt:
    name: Thermometers automatisch toevoegen
    description: Zet dit uit als de thermometer van de buren opduikt. Je eigen thermometers voeg je dan toe in het paneel.
  demo:
    name: Demo
    description:
      Toont een verzonnen sessie op nagebootste thermometers, met echte alarmen. Echte thermometers worden intussen niet
      bewaakt, en je eigen sessies blijven ongemoeid.
  log_level:
    name: Logniveau
    description: Hoeveel er in het logboek komt.
  reconnect_grace:
    name: Seconden tot ‘thermometer kwijt’
    description: "Hoe lang een thermometer tijdens een sessie stil mag zijn voordat het alarm afgaat. Standaard: 60."
  poll_interval:
    name: Seconden tussen uitlezingen
    description: "Hoe vaak een verbonden thermometer wordt uitgelezen. De meeste melden wijzigingen ook zelf. Standaard: 15."
  adapter:
    name: Bluetooth-adapter
    description: De naam, zoals hci1, of het adres. Laat dit leeg om Pitwatch te laten kiezen.
  ha_bluetooth:
    name: Meeluisteren via Home Assistant
    description: "Ontvangt uitzendende thermometers ook via de adapters en proxy’s van Home Assistant. Standaard: aan."
  esphome_proxy:
    name: ESPHome-Bluetooth-proxy
    description: Host of host:poort van een proxy alleen voor Pitwatch. Home Assistant kan die dan niet meer gebruiken.
  esphome_key:
    name: Encryptiesleutel van de proxy
    description: De api.encryption.key uit de ESPHome-configuratie van de proxy.
  mqtt_url:
    name: MQTT-broker
    description: Bijvoorbeeld mqtt://broker.local of mqtts://broker.local:8883. Laat dit leeg om de Mosquitto-add-on te gebruiken.
  mqtt_username:
    name: MQTT-gebruikersnaam
    description: Voor een eigen broker.
  mqtt_password:
    name: MQTT-wachtwoord
    description: Voor een eigen broker.
  mqtt_ca_file:
    name: MQTT-certificeringsinstantie
    description: PEM-bestand van de instantie die het certificaat van de broker heeft ondertekend, zoals /ssl/ca.pem.
  mqtt_cert_file:
    name: MQTT-clientcertificaat
    description: PEM-bestand, voor een broker die erom vraagt.
  mqtt_key_file:
    name: MQTT-clientsleutel
    description: PEM-bestand met de sleutel van dat certificaat.
  mqtt_topic_prefix:
    name: Voorvoegsel van MQTT-topics
    description:
      "Een tweede Pitwatch op dezelfde broker heeft een eigen voorvoegsel nodig. Wijzigen maakt nieuwe entiteiten aan.
      Standaard: pitwatch."
  mqtt_discovery_prefix:
    name: Voorvoegsel van MQTT-discovery
    description: "Zoals ingesteld in de MQTT-integratie van Home Assistant. Standaard: homeassistant."
  session_token:
    name: API-token
    description: Opent de API op poort 39120 voor clients met dit token. Geef de poort ook vrij onder Netwerk.
  bridge:
    name: BLE-naar-MQTT-bridge
    description: "Publiceert andere Bluetooth-apparaten en beacons via MQTT. Standaard: uit."
  bridge_devices:
    name: Apparaten van de bridge
    description: Adressen om mee te verbinden, gescheiden door komma’s. Een ? staat voor elk cijfer.
  bridge_file:
    name: Bestand van de bridge
    description:
      Een configuratiebestand van esp32-ble2mqtt in de configuratiemap van deze add-on, zoals /config/bridge.json. Zet de
      bridge aan.
network:
  39120/tcp: API en paneel zonder aanmelding bij Home Assistant. Gesloten totdat er een API-token is ingesteld.
