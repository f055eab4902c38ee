import { html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { request } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { Loaded } from '../core/loaded.ts';
import { texts } from '../core/texts.ts';
import { selectRow } from '../ui/form.ts';

const t = texts({
  title: ['Log levels', 'Protokollstufen'],
  hint: ['They last until Pitwatch restarts.', 'Sie gelten bis zum Neustart von Pitwatch.'],
  debug: ['Debug', 'Debug'],
  info: ['Info', 'Info'],
  warn: ['Warnings', 'Warnungen'],
  error: ['Errors', 'Fehler'],
  fatal: ['Fatal errors', 'Schwere Fehler'],
});

const subsystems = texts({
  main: ['General', 'Allgemein'],
  ble: ['Bluetooth', 'Bluetooth'],
  ws: ['WebSocket', 'WebSocket'],
  session: ['Cooks', 'Garvorgänge'],
  alert: ['Alerts', 'Meldungen'],
  http: ['HTTP', 'HTTP'],
  mqtt: ['MQTT', 'MQTT'],
  ha: ['Home Assistant', 'Home Assistant'],
  store: ['Storage', 'Speicher'],
  bridge: ['Bridge', 'Bridge'],
});

const PATH = 'api/config/log-levels';
const LEVELS = ['debug', 'info', 'warn', 'error', 'fatal'] as const;

@customElement('pw-log-levels')
export class LogLevels extends PanelElement {
  readonly #levels = new Loaded<{ levels: Record<string, string> }>(this);

  protected override render(): unknown {
    const options = LEVELS.map((level) => [level, t(level)] as const);
    const row = ([name, level]: [string, string]): unknown =>
      selectRow<string>(subsystems.find(name) ?? name, options, level, async (chosen) => {
        await request('PUT', PATH, { [name]: chosen });
        await this.#levels.reload();
      });
    return html`<details class="card" @toggle=${() => this.#levels.load(() => request('GET', PATH))}>
      <summary>${t('title')}</summary>
      <small>${t('hint')}</small>
      ${this.#levels.render(({ levels }) => Object.entries(levels).map(row))}
    </details>`;
  }
}
