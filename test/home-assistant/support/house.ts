import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { SECOND } from '../../../src/common/clock.ts';
import { VirtualClock } from '../../../src/common/virtual-clock.ts';
import { IgrillEmulator } from '../../../src/emulators/igrill.ts';
import { IGRILL, START, startTestApp } from '../../support/app.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { TestBroker } from './broker.ts';
import { StandInCore } from './core.ts';
import { StandInSupervisor } from './supervisor.ts';

export const ADDRESS = IGRILL;
/** Its id in topics. */
export const GRILL = '70918f000001';
export const PROBE_1 = { address: ADDRESS, probeIndex: 1 };

/**
 * The whole program on a virtual clock with one iGrill, in a °F household with two phones. Time passes in short
 * steps with the sockets served between them, or every time limit would run out before its answer was read.
 */
class House {
  clock = new VirtualClock(START);
  broker = new TestBroker();
  core = new StandInCore();
  supervisor = new StandInSupervisor();
  scene = { probes: [20, null, null, 110], battery: 80 };
  #folder = temporaryFolder();
  #app;
  #emulator;
  #flags;
  #env = {};
  #isOn = true;

  async setUp({ addOn = false, broker = true, notify, model, scene, settings, wait = true }) {
    onTestFinished(() => this.#tearDown());
    Object.assign(this.scene, scene);
    this.#emulator = new IgrillEmulator({ address: ADDRESS, model, scene: () => this.scene });
    this.core.notify = notify ?? this.core.notify;
    await Promise.all([this.core.start(), this.supervisor.start(), broker && this.broker.start()]);
    Object.assign(this.supervisor, { core: this.core, broker: broker ? this.broker : null });

    const { port, username: mqttUsername, password: mqttPassword } = this.broker;
    const alone = {
      ...{ haUrl: this.core.url, haToken: this.core.token },
      ...(broker && { mqttUrl: `mqtt://127.0.0.1:${port}`, mqttUsername, mqttPassword }),
    };
    const asAddOn = { supervisorUrl: this.supervisor.url, ingressPort: '0', optionsFile: join(this.#folder, 'none') };
    this.#flags = { dbPath: join(this.#folder, 'pitwatch.db'), ...(addOn ? asAddOn : alone), ...settings };
    if (addOn) this.#env = { SUPERVISOR_TOKEN: this.supervisor.token };

    await this.#start();
    await this.connected();
    if (addOn) await this.until(() => expect(this.operations.home.facts.watchdog).not.toBeNull());
    await this.until(() => expect(this.operations.devices.find(ADDRESS)?.live).toBe(true));
    if (!broker || !wait) return;
    await this.shows(GRILL, { connection: 'connected' });
    const discovery = `homeassistant/device/pitwatch/${GRILL}/config`;
    await this.until(() =>
      expect(Object.keys(this.broker.json(discovery).components)).toEqual(
        expect.arrayContaining(Object.keys(this.broker.json(`pitwatch/${GRILL}/state`))),
      ),
    );
  }

  get operations() {
    return this.#app.operations;
  }

  log = () => this.#app.logs.lines.join('');
  command = (group, key, payload) => this.broker.publish(`pitwatch/${group}/${key}/set`, payload);
  shows = (group, state) => this.until(() => expect(this.broker.json(`pitwatch/${group}/state`)).toMatchObject(state));
  connected = () =>
    this.until(() => expect(['ok', 'no_phone']).toContain(this.operations.home.homeAssistant.current.code));

  /** Lets time pass until `check` stops throwing. */
  until(check, { stepMs = 250 } = {}) {
    const look = async () => {
      try {
        check();
      } catch (error) {
        await this.pass(stepMs);
        throw error;
      }
    };
    return vi.waitFor(look, { timeout: 30_000, interval: 5 });
  }

  async pass(ms) {
    for (let left = ms; left > 0; left -= 5 * SECOND) {
      await this.clock.advance(Math.min(left, 5 * SECOND));
      await this.core.settle();
      await this.core.settle();
    }
  }

  /** Returns once the broker has all that was published so far. No time passes. */
  async heardAll() {
    const marker = `marker ${this.broker.messages.length}`;
    await this.command('hub', 'cook_name', marker);
    await vi.waitFor(() => expect(this.broker.json('pitwatch/hub/state').cook_name).toBe(marker), 30_000);
  }

  /** Sets probe 1, and lets time pass. */
  async heat(celsius, ms = SECOND) {
    this.scene.probes[0] = celsius;
    this.#emulator.notifyChanges();
    await this.pass(ms);
  }

  switchOff() {
    this.#isOn = false;
    this.#app.radio.remove(ADDRESS);
  }

  switchOn() {
    this.#isOn = true;
    this.#app.radio.add(this.#emulator);
  }

  async restart(meanwhile = () => {}) {
    await this.#app.stop();
    await meanwhile();
    await this.#start();
  }

  async #start() {
    this.#app = await startTestApp(this.#flags, { env: this.#env, clock: this.clock });
    if (this.#isOn) this.switchOn();
  }

  async #tearDown() {
    await this.#app?.stop();
    this.supervisor.stop();
    this.core.stop();
    await this.broker.stop();
  }
}

export async function house(options = {}) {
  const home = new House();
  await home.setUp(options);
  return home;
}
