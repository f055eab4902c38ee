import { expect, onTestFailed, onTestFinished } from 'vitest';
import { eventually } from '../../home-assistant/programs.ts';
import { Air } from '../air/air.ts';
import { Controller } from '../air/controller.ts';
import { Machine } from './machine.ts';
import { RemoteRadio } from './remote-radio.ts';

export const ADAPTER_ADDRESSES = ['00:1A:7D:DA:71:10', '00:1A:7D:DA:71:11'];

/** Real Linux Bluetooth in a virtual machine, whose adapters and the devices around them are emulated out here. */
export class Rig {
  machine = new Machine();
  air = new Air();
  #attached = new Map();
  #bluetoothd = null;
  #experimental = false;
  #radioServer = null;

  async boot() {
    await this.machine.boot();
    this.air.controllers = this.machine.serialLines.map((line, i) => new Controller(line, ADAPTER_ADDRESSES[i]));
    await this.machine.run('dbus-daemon --system --fork --nosyslog >/dev/null 2>&1');
  }

  /**
   * Begins a test with one adapter, switched on. `experimental` turns on BlueZ's passive listening, which a Tempo Disc
   * needs. The air is cleared when the test ends.
   */
  async prepare({ bluez = true, experimental = false } = {}) {
    onTestFinished(() => this.air.clear());
    onTestFailed(() =>
      console.error(
        `${this.machine.console}\n${this.#bluetoothd?.output ?? ''}\n${this.#radioServer?.child.output ?? ''}`,
      ),
    );
    await this.unplug(1);
    await this.plug(0);
    if (!bluez || experimental !== this.#experimental) await this.stopBluez();
    this.#experimental = experimental;
    if (bluez) await this.startBluez();
    if (!(await this.machine.run('hciconfig')).includes('UP RUNNING')) await this.power(true);
  }

  async plug(slot = 0) {
    if (this.#attached.has(slot)) return;
    this.air.controllers[slot].setPlugged(true);
    this.#attached.set(slot, this.machine.spawn('btattach', ['--bredr', `/dev/hvc${slot}`]));
    await eventually(() => this.nameOf(slot));
  }

  async unplug(slot = 0) {
    this.air.controllers[slot].setPlugged(false);
    await this.#attached.get(slot)?.stop('SIGKILL');
    this.#attached.delete(slot);
  }

  /** The kernel's name for an adapter, as hci0. It can change when the adapter is plugged in again. */
  async nameOf(slot) {
    const listing = await this.machine.run('hciconfig');
    const name = new RegExp(`(hci\\d+):.*\\n.*${ADAPTER_ADDRESSES[slot]}`).exec(listing)?.[1];
    if (!name) throw new Error(`Adapter ${slot} is not among:\n${listing}`);
    return name;
  }

  async power(on, slot = 0) {
    const name = await this.nameOf(slot);
    await eventually(() => this.machine.run(`btmgmt --index ${name} power ${on ? 'on' : 'off'}`));
  }

  async startBluez() {
    if (this.#bluetoothd) return;
    this.#bluetoothd = this.machine.spawn('bluetoothd', [
      '--nodetach',
      ...(this.#experimental ? ['--experimental'] : []),
    ]);
    await eventually(() =>
      this.machine.run(
        'dbus-send --system --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetNameOwner string:org.bluez',
      ),
    );
  }

  async stopBluez(signal = 'SIGTERM') {
    await this.#bluetoothd?.stop(signal);
    this.#bluetoothd = null;
  }

  /** A real `bluez` or `noble` radio inside the machine, not yet started. It is stopped when the test ends. */
  async radio(backEnd, adapter) {
    this.#radioServer ??= await this.#startRadioServer();
    const radio = new RemoteRadio(this.#radioServer.port, backEnd, adapter);
    onTestFinished(() => radio.stop());
    return radio;
  }

  /** Kills the process that holds the radios. */
  async killRadios() {
    await this.#radioServer?.child.stop('SIGKILL');
    this.#radioServer = null;
  }

  async #startRadioServer() {
    const child = this.machine.spawn(process.execPath, [this.machine.bundle('radio-server.ts')]);
    await eventually(() => expect(child.output).toMatch(/port \d+\n/));
    return { child, port: await this.machine.reach(Number(/port (\d+)/.exec(child.output)[1])) };
  }
}
