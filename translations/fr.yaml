# Machine-made French. No native speaker has checked it.
configuration:
  auto_adopt:
    name: Adopter les thermomètres dès leur détection
    description: Désactivez cette option si le thermomètre d’un voisin apparaît. Vous adoptez alors les vôtres dans le panneau.
  demo:
    name: Démo
    description:
      Lance une cuisson fictive sur des thermomètres émulés, avec de vraies alarmes. Les vrais thermomètres ne sont pas
      surveillés pendant ce temps, et vos cuissons restent intactes.
  log_level:
    name: Niveau de journalisation
    description: Le niveau de détail du journal.
  reconnect_grace:
    name: Secondes avant « thermomètre perdu »
    description: "Durée pendant laquelle un thermomètre peut rester muet en cours de cuisson avant l’alarme. Par défaut : 60."
  poll_interval:
    name: Secondes entre deux lectures
    description:
      "Intervalle auquel un thermomètre connecté est interrogé. La plupart signalent aussi les changements d’eux-mêmes. Par
      défaut : 15."
  adapter:
    name: Adaptateur Bluetooth
    description: Son nom, par exemple hci1, ou son adresse. Laissez vide pour que Pitwatch choisisse.
  ha_bluetooth:
    name: Écouter via Home Assistant
    description:
      "Reçoit aussi les thermomètres qui diffusent leurs mesures via les adaptateurs et les proxys de Home Assistant. Par
      défaut : activé."
  esphome_proxy:
    name: Proxy Bluetooth ESPHome
    description: Hôte ou hôte:port d’un proxy réservé à Pitwatch. Home Assistant ne peut alors plus l’utiliser.
  esphome_key:
    name: Clé de chiffrement du proxy
    description: La valeur api.encryption.key de sa configuration ESPHome.
  mqtt_url:
    name: Broker MQTT
    description:
      Par exemple mqtt://broker.local ou mqtts://broker.local:8883. Laissez vide pour utiliser le module complémentaire
      Mosquitto.
  mqtt_username:
    name: Nom d’utilisateur MQTT
    description: Pour votre propre broker.
  mqtt_password:
    name: Mot de passe MQTT
    description: Pour votre propre broker.
  mqtt_ca_file:
    name: Autorité de certification MQTT
    description: Fichier PEM de l’autorité qui a signé le certificat du broker, par exemple /ssl/ca.pem.
  mqtt_cert_file:
    name: Certificat client MQTT
    description: Fichier PEM, pour un broker qui en exige un.
  mqtt_key_file:
    name: Clé client MQTT
    description: Fichier PEM de la clé de ce certificat.
  mqtt_topic_prefix:
    name: Préfixe des sujets MQTT
    description:
      "Un second Pitwatch sur le même broker doit avoir le sien. Le modifier crée de nouvelles entités. Par défaut :
      pitwatch."
  mqtt_discovery_prefix:
    name: Préfixe de découverte MQTT
    description: "Tel qu’il est réglé dans l’intégration MQTT de Home Assistant. Par défaut : homeassistant."
  session_token:
    name: Jeton d’API
    description: Ouvre l’API sur le port 39120 aux clients qui présentent ce jeton. Exposez aussi le port sous Réseau.
  bridge:
    name: Passerelle BLE vers MQTT
    description: "Publie d’autres appareils et balises Bluetooth sur MQTT. Par défaut : désactivé."
  bridge_devices:
    name: Appareils de la passerelle
    description: Adresses auxquelles se connecter, séparées par des virgules. Un « ? » remplace n’importe quel chiffre.
  bridge_file:
    name: Fichier de la passerelle
    description:
      Un fichier de configuration d’esp32-ble2mqtt dans le dossier de configuration de ce module complémentaire, par exemple
      /config/bridge.json. Active la passerelle.
network:
  39120/tcp: API et panneau sans connexion à Home Assistant. Fermé tant qu’aucun jeton d’API n’est défini.
