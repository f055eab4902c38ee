import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sessionBus } from '@jellybrick/dbus-next';
import { expect, onTestFinished } from 'vitest';
import { Program } from '../../home-assistant/programs.ts';

/** A real dbus-daemon that lasts for one test. */
export class PrivateBus extends Program {
  #folder = mkdtempSync(join(tmpdir(), 'pitwatch-bus-'));
  address = `unix:path=${join(this.#folder, 'socket')}`;

  constructor() {
    super();
    onTestFinished(async () => {
      await this.stop();
      rmSync(this.#folder, { recursive: true });
    });
  }

  /** `rules` are further lines of its policy. */
  async start(rules = '') {
    const file = join(this.#folder, 'bus.conf');
    const policy = `<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>${rules}`;
    writeFileSync(
      file,
      `<busconfig><listen>${this.address}</listen><policy context="default">${policy}</policy></busconfig>`,
    );
    this.output = '';
    this.launch('dbus-daemon', ['--config-file', file, '--print-address', '--nofork']);
    await this.ready(() => expect(this.output).toContain('guid='));
  }

  client() {
    const client = sessionBus({ busAddress: this.address });
    client.on('error', () => {});
    return client;
  }
}
