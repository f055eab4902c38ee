import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../home-assistant/support/ports.ts';
import { lastingFolder } from '../../support/folders.ts';
import { Program, run } from './programs.ts';

/** A real broker that asks for a password and keeps nothing over a restart, which is the harder case. */
export class Mosquitto extends Program {
  username = 'addons';
  password = 'p@ss/word:1';
  port;
  #folder = lastingFolder();

  async start() {
    this.port ??= await freePort();
    const passwords = join(this.#folder.path, 'passwords');
    await run('mosquitto_passwd', ['-c', '-b', passwords, this.username, this.password]);
    const file = join(this.#folder.path, 'mosquitto.conf');
    writeFileSync(file, `listener ${this.port} 127.0.0.1\npassword_file ${passwords}\nuser ${userInfo().username}\n`);
    this.launch('mosquitto', ['-c', file]);
    await this.ready(async () => {
      const socket = connect(this.port, '127.0.0.1');
      await once(socket, 'connect').finally(() => socket.destroy());
    });
  }

  async remove() {
    await this.stop();
    this.#folder.remove();
  }
}
