import type { StateJson } from '../../api/views/state.ts';
import { locale } from './texts.ts';

export type HealthJson = StateJson['health']['bluetooth'];
export type Part = keyof StateJson['health'];

const PLUG_AGAIN = 'Ziehe den Adapter ab und stecke ihn wieder ein, oder starte den Rechner neu.';
const SET_KEY = 'Trage in esphome_key den api.encryption.key aus der Konfiguration des Proxys ein.';

/** By part and code, else by code alone. English needs no table: the server's own words are more exact. */
const GERMAN: Partial<Record<string, readonly [message: string, fix?: string]>> = {
  ok: ['Funktioniert'],
  starting: ['Wird gestartet'],
  stopped: ['Angehalten'],
  demo: ['Die Demo verwendet nachgebildete Thermometer'],
  failed: ['Fehlgeschlagen'],
  'bluetooth.not_configured': ['Bluetooth ist ausgeschaltet', 'Setze PITWATCH_RADIO auf auto.'],
  'bluetooth.failed': ['Bluetooth ist ausgefallen', PLUG_AGAIN],
  no_adapter: [
    'Kein Bluetooth-Adapter gefunden',
    'Stecke einen Adapter ein. Reiche ihn in einer virtuellen Maschine vom Host durch.',
  ],
  adapter_off: [
    'Der Bluetooth-Adapter ist ausgeschaltet',
    'Schalte ihn ein: rfkill unblock bluetooth, dann bluetoothctl power on.',
  ],
  scan_failed: ['Die Suche nach Geräten schlägt fehl', PLUG_AGAIN],
  no_answer: ['Bluetooth antwortet nicht', PLUG_AGAIN],
  denied: [
    'Das System verweigert Pitwatch den Zugriff auf Bluetooth',
    'Nimm den Benutzer in die Gruppe bluetooth auf, oder erlaube den Zugriff im Container.',
  ],
  no_bus: [
    'Der Systembus (D-Bus) antwortet nicht',
    'Starte D-Bus und BlueZ. Binde im Container /run/dbus des Hosts ein.',
  ],
  no_bluez: [
    'Der Bluetooth-Dienst (BlueZ) läuft nicht',
    'Stecke einen Adapter ein. Installiere und starte außerhalb von Home Assistant OS auch bluez.',
  ],
  no_noble: [
    'Die Bluetooth-Bibliothek noble fehlt',
    'Starte unter Linux BlueZ. Installiere sonst einen C++-Compiler und wiederhole npm install.',
  ],
  proxy_unreachable: ['Der ESPHome-Proxy ist nicht erreichbar', 'Prüfe Strom, WLAN und die Adresse in esphome_proxy.'],
  proxy_wrong_key: ['Der ESPHome-Proxy lehnt den Schlüssel ab', SET_KEY],
  proxy_needs_key: ['Der ESPHome-Proxy verlangt einen Schlüssel', SET_KEY],
  proxy_needs_password: [
    'Der ESPHome-Proxy verlangt ein Passwort',
    'Gib ihm statt api.password einen api.encryption.key.',
  ],
  proxy_unsupported: [
    'Das ESPHome-Gerät ist kein aktueller Bluetooth-Proxy',
    'Ergänze bluetooth_proxy mit active: true und aktualisiere ESPHome.',
  ],
  proxy_taken: [
    'Der ESPHome-Proxy bedient einen anderen Client',
    'Deaktiviere ihn in der ESPHome-Integration von Home Assistant.',
  ],
  no_bluetooth_integration: [
    'Die Bluetooth-Integration von Home Assistant ist nicht geladen',
    'Füge dort die Bluetooth-Integration oder einen Bluetooth-Proxy hinzu.',
  ],
  not_admin: [
    'Nur Administratoren dürfen das Bluetooth von Home Assistant mithören',
    'Erstelle das Token im Profil eines Administrators, oder setze PITWATCH_HA_BLUETOOTH auf false.',
  ],
  'mqtt.not_configured': ['Ohne MQTT-Broker erhält Home Assistant keine Entitäten', 'Setze PITWATCH_MQTT_URL.'],
  'mqtt.unreachable': ['Der Broker ist nicht erreichbar', 'Prüfe, ob er läuft.'],
  no_broker: [
    'Es gibt keinen MQTT-Broker',
    'Installiere und starte das Add-on Mosquitto, oder setze die Option mqtt_url.',
  ],
  no_supervisor: [
    'Der Supervisor antwortet nicht',
    'Warte, bis Home Assistant gestartet ist, oder setze die Option mqtt_url.',
  ],
  bad_login: ['Der Broker lehnt die Anmeldung ab', 'Prüfe mqtt_username und mqtt_password.'],
  bad_certificate: ['Keine sichere Verbindung möglich', 'Prüfe den Hostnamen und die Zertifikate.'],
  not_allowed: ['Der Broker lehnt ein Abonnement ab', 'Prüfe die Zugriffsrechte des MQTT-Benutzers.'],
  'homeAssistant.not_configured': [
    'Home Assistant ist nicht eingerichtet',
    'Setze PITWATCH_HA_URL und PITWATCH_HA_TOKEN.',
  ],
  'homeAssistant.unreachable': [
    'Home Assistant ist nicht erreichbar',
    'Alarme warten, bis es zurück ist. Falls es läuft, prüfe die Adresse.',
  ],
  bad_token: ['Home Assistant lehnt das Token ab', 'Erstelle in deinem Profil ein neues langlebiges Zugriffstoken.'],
  no_phone: [
    'Home Assistant kennt kein Telefon',
    'Melde dich in der Companion-App an, oder wähle in den Einstellungen einen anderen Dienst.',
  ],
  'homeAssistant.not_admin': ['Das Token gehört keinem Administrator', 'Erstelle es im Profil eines Administrators.'],
  recipient_gone: [
    'Einen der gewählten Empfänger gibt es in Home Assistant nicht mehr',
    'Wähle in den Einstellungen neu, wer Alarme erhält.',
  ],
  push_failed: [
    'Die letzte Benachrichtigung ist fehlgeschlagen',
    'Öffne die Companion-App auf dem Telefon und sende dann einen Testalarm.',
  ],
  'bridge.ok': ['Mit dem Broker verbunden'],
  'bridge.not_configured': [
    'Die Bridge ist ausgeschaltet',
    'Schalte die Option bridge ein, oder nenne in bridge_file eine Datei.',
  ],
  'bridge.unreachable': ['Der Broker der Bridge ist nicht erreichbar', 'Prüfe, ob er läuft.'],
  'bridge.bad_login': ['Der Broker lehnt die Anmeldung der Bridge ab', 'Prüfe Benutzername und Passwort.'],
  no_file: [
    'Die Datei der Bridge lässt sich nicht lesen',
    'Lege sie in den Konfigurationsordner und prüfe bridge_file.',
  ],
  bad_file: ['Die Datei der Bridge enthält einen Fehler'],
  bad_option: [
    'Eine Adresse in bridge_devices ist ungültig',
    'Schreibe Adressen als aa:bb:cc:dd:ee:ff, durch Kommas getrennt.',
  ],
  in_memory: ['Nach dem Beenden von Pitwatch bleibt nichts erhalten'],
  disk_full: ['Der Datenträger ist voll', 'Schaffe Platz, und starte bis dahin nicht neu.'],
  database_damaged: ['Die Datenbank ist beschädigt', 'Starte nach dem Garvorgang neu, damit sie beiseitegelegt wird.'],
  database_replaced: [
    'Die Datenbank war beschädigt und wurde ersetzt',
    'Falls etwas gart, starte den Garvorgang mit seinen Zielen neu. Eine Sicherung holt alte Garvorgänge zurück.',
  ],
  database_rescued: [
    'Die Datenbank war beschädigt. Was lesbar war, wurde übernommen',
    'Ein laufender Garvorgang geht weiter. Prüfe den Datenträger, und spiele eine Sicherung ein, falls ein alter fehlt.',
  ],
  database_busy: ['Ein anderes Programm schreibt in die Datenbank', 'Falls das anhält, beende es.'],
  write_failed: ['Das Speichern schlägt fehl', 'Prüfe den Datenträger auf Platz und Fehler.'],
};

/** `original` is the server's message where a translation has left out its particulars. */
export function healthWords(
  part: Part,
  { code, message, fix }: HealthJson,
): { message: string; fix?: string; original?: string } {
  const german = locale.language === 'de' && (GERMAN[`${part}.${code}`] ?? GERMAN[code]);
  return german ? { message: german[0], fix: german[1] ?? fix, original: message } : { message, fix };
}
