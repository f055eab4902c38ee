import { html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { request } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { Loaded } from '../core/loaded.ts';
import { lookUp, t } from '../core/texts.ts';
import { selectRow } from '../ui/form.ts';

const PATH = 'api/config/log-levels';
const LEVELS = ['debug', 'info', 'warn', 'error', 'fatal'] as const;

@customElement('pw-log-levels')
export class LogLevels extends PanelElement {
  readonly #levels = new Loaded<{ levels: Record<string, string> }>(this);

  protected override render(): unknown {
    const options = LEVELS.map((level) => [level, t(`panel.settings.log.${level}`)] as const);
    const row = ([name, level]: [string, string]): unknown =>
      selectRow<string>(lookUp(`panel.settings.log.subsystem.${name}`) ?? name, options, level, async (chosen) => {
        await request('PUT', PATH, { [name]: chosen });
        await this.#levels.reload();
      });
    return html`<details class="card" @toggle=${() => this.#levels.load(() => request('GET', PATH))}>
      <summary>${t('panel.settings.log.title')}</summary>
      <small>${t('panel.settings.log.hint')}</small>
      ${this.#levels.render(({ levels }) => Object.entries(levels).map(row))}
    </details>`;
  }
}
