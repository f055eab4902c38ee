import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sessionBus } from '@jellybrick/dbus-next';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from '../../../support/folders.ts';
import { Program } from '../../home-assistant/programs.ts';

/** A real dbus-daemon that lasts for one test. */
export class PrivateBus extends Program {
  #folder = temporaryFolder();
  address = `unix:path=${join(this.#folder, 'socket')}`;

  constructor() {
    super();
    onTestFinished(() => this.stop());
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
