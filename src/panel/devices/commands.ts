import { html, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import type { CommandJson, DeviceLogJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { devicePath, request } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { live } from '../core/live.ts';
import { Loaded } from '../core/loaded.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { type CommandReply, openCommand, progressBar } from './command-sheet.ts';
import { logCard } from './device-log.ts';

/** What a device can be told, and the log that was last downloaded from it. */
@customElement('pw-commands')
export class Commands extends LiveElement {
  @property() address = '';
  @state() private log: DeviceLogJson | null = null;
  readonly #commands = new Loaded<{ commands: CommandJson[] }>(this);

  override connectedCallback(): void {
    super.connectedCallback();
    void this.#commands.load(() => request('GET', `${devicePath(this.address)}/commands`));
    // Usually there is none.
    void request<{ log: DeviceLogJson }>('GET', `${devicePath(this.address)}/log`).then(
      ({ log }) => (this.log ??= log),
      () => {},
    );
  }

  async #finished({ log }: CommandReply): Promise<void> {
    live.ticks.emit();
    if (!log) return;
    this.log = log;
    await this.updateComplete;
    this.querySelector('.device-log')?.scrollIntoView();
  }

  protected view({ devices, home }: StateJson): unknown {
    const progress = devices.find(({ address }) => address === this.address)?.runningCommand;
    const tile = (command: CommandJson): TemplateResult =>
      html`<button class="tile" @click=${() => openCommand(this.address, command, (reply) => this.#finished(reply))}>
        <span>${command.warning && html`<span class="warn">${icon('warning')} </span>`}${t(command.title)}</span>
      </button>`;
    return html`${guard([this.log, home.unit], () => this.log && logCard(this.address, this.log))}
      <section class="card stack commands">
        <h2>${t('panel.devices.command.title')}</h2>
        ${progress && progressBar(progress)}
        ${this.#commands.render(({ commands }) => html`<div class="tiles">${commands.map(tile)}</div>`)}
      </section>`;
  }
}
