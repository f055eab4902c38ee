import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SECOND } from '../../../src/common/clock.ts';
import { VirtualClock } from '../../../src/common/virtual-clock.ts';
import { TestBroker } from '../../home-assistant/support/broker.ts';
import { StandInCore } from '../../home-assistant/support/core.ts';
import { Life } from './life.ts';
import { Network } from './network.ts';
import { dice, during, FOOD_INDEX, PIT_RANGE } from './plan.ts';

const START = Date.parse('2026-03-01T22:00:00Z');
/** For the thermometers to be found and connected before the cook starts. */
const WARM_UP_MS = 20 * SECOND;
const ADVERTISING_MS = 3 * SECOND;

/** Runs the plan through the whole program. Gives, for each second, the faults in force and what each far end got. */
export async function cook(plan) {
  const world = new World(plan);
  try {
    return await world.run();
  } finally {
    await world.tearDown();
  }
}

class World {
  #plan;
  #random;
  #clock = new VirtualClock(START);
  #network = new Network();
  #broker = new TestBroker();
  #core = new StandInCore();
  #folder = mkdtempSync(join(tmpdir(), 'pitwatch-simulation-'));
  #thermometers;
  #life;
  #second = 0;
  #crashes = [];
  #crashAtAlert = null;
  #restartAt = null;
  #errors = [];

  constructor(plan) {
    this.#plan = plan;
    this.#random = dice(`${plan.seed} jitter`).next;
    this.#core.notify = ['mobile_app_phone'];
    this.#thermometers = plan.devices.map((device) => {
      const { Emulator, mac, model, truthAt } = device;
      const scene = () => {
        const { food, pit, battery } = truthAt(this.#second);
        return device.hasPlugs ? { probes: [food, pit], battery } : { probes: [food], ambient: pit, battery };
      };
      const emulator = new Emulator({ address: mac, model, scene, clock: this.#clock });
      const advertise = emulator.advertise.bind(emulator);
      // One that hangs still takes a connection, but has no news in its advertisements either.
      emulator.advertise = () => (during(device.hangs, this.#second) ? {} : advertise());
      return { device, emulator, placement: null };
    });
  }

  async run() {
    await Promise.all([this.#broker.start(), this.#core.start()]);
    await this.#boot();
    this.#stageRadio();
    await this.#clock.advance(WARM_UP_MS, this.#network.settle);
    const cookId = await this.#startCook();

    const seconds = [];
    for (; this.#second < this.#plan.length; this.#second++) {
      await this.#stageFaults();
      const wallAt = this.#clock.now();
      await this.#clock.advance(SECOND, this.#network.settle);
      seconds.push({
        wallAt,
        running: this.#life.alive,
        socket: this.#life.messages.splice(0),
        mqtt: this.#broker.messages.splice(0),
        pushes: this.#core.pushes.splice(0),
      });
    }
    const stored = await this.#call('get', `/api/sessions/${cookId}`);
    return { seconds, stored, crashes: this.#crashes, errors: this.#errors };
  }

  async tearDown() {
    this.#network.cutAll();
    await this.#network.settle();
    await this.#life?.stop();
    this.#network.stop();
    this.#core.stop();
    await this.#broker.stop();
    rmSync(this.#folder, { recursive: true });
  }

  #dbPath = (life) => join(this.#folder, `life-${life}.db`);

  async #boot() {
    const { port, username: mqttUsername, password: mqttPassword } = this.#broker;
    const flags = {
      ...{ dbPath: this.#dbPath(this.#crashes.length), haUrl: this.#core.url, haToken: this.#core.token },
      ...{ mqttUrl: `mqtt://127.0.0.1:${port}`, mqttUsername, mqttPassword },
    };
    const onLog = (line) => {
      if (/ (ERROR|FATAL) /.test(line)) this.#errors.push({ second: this.#second, line });
      if (this.#crashAtAlert && line.includes('WARN  alert:')) this.#crash(this.#crashAtAlert);
    };
    this.#life = new Life();
    for (const thermometer of this.#thermometers) thermometer.placement = null;
    await this.#life.start({ clock: this.#clock, flags, random: this.#random, onLog });
  }

  #crash({ downFor }) {
    this.#crashes.push(this.#second);
    this.#life.crash(this.#dbPath(this.#crashes.length));
    this.#network.cutAll();
    this.#crashAtAlert = null;
    this.#restartAt = Math.max(this.#second + 1, Math.min(this.#second + downFor, this.#plan.calmFrom));
  }

  async #call(method, path, body?) {
    const { status, text, json } = await this.#life.rest[method](path, body);
    if (status !== 200) throw new Error(`${method} ${path} gave ${status}: ${text}`);
    return json;
  }

  async #startCook() {
    const { devices, timerSeconds } = this.#plan;
    const targets = devices.flatMap(({ address, target, pitIndex }) => [
      { address, probeIndex: FOOD_INDEX, value: target },
      { address, probeIndex: pitIndex, ...PIT_RANGE },
    ]);
    const { cook } = await this.#call('post', '/api/v1/cook', { targets });
    const timer = `/api/v1/devices/${devices[0].address}/probes/${FOOD_INDEX}/timer`;
    await this.#call('post', timer, { action: 'upsert', mode: 'count_down', durationSecs: timerSeconds });
    await this.#call('post', timer, { action: 'start' });
    return cook.id;
  }

  async #stageFaults() {
    const { jumps, crashes, brokerOutages, coreOutages, acknowledgements, calmFrom } = this.#plan;
    const now = ({ at }) => at === this.#second;
    for (const { ms } of jumps.filter(now)) this.#clock.jump(ms);
    await this.#stageOutages(brokerOutages, this.#broker, this.#broker.port);
    await this.#stageOutages(coreOutages, this.#core, Number(new URL(this.#core.url).port));

    const crash = this.#life.alive && crashes.find(now);
    if (crash?.atAlert) this.#crashAtAlert = crash;
    else if (crash) this.#crash(crash);
    if (this.#second >= calmFrom) this.#crashAtAlert = null;
    if (!this.#life.alive) {
      await this.#network.settle();
      await this.#life.stop();
      if (this.#second < this.#restartAt) return;
      await this.#boot();
    }
    if (acknowledgements.includes(this.#second)) await this.#call('post', '/api/v1/alerts/acknowledge');
    this.#stageRadio();
  }

  async #stageOutages(outages, server, port) {
    if (outages.some(({ from }) => from === this.#second)) this.#network.deafen(port);
    if (outages.some(({ noticedAt }) => noticedAt === this.#second)) {
      await server.stop();
      await server.start();
      await this.#network.settle();
    }
    if (!during(outages, this.#second)) this.#network.reopen(port);
  }

  #stageRadio() {
    const { radio } = this.#life;
    radio.setPlugged(!during(this.#plan.adapterLosses, this.#second));
    for (const thermometer of this.#thermometers) {
      const { device, emulator } = thermometer;
      if (during(device.linkLosses, this.#second)) {
        radio.remove(device.mac);
        thermometer.placement = null;
        continue;
      }
      thermometer.placement ??= radio.add(emulator, { intervalMs: ADVERTISING_MS });
      thermometer.placement.hung = during(device.hangs, this.#second);
      if (JSON.stringify(device.truthAt(this.#second)) !== JSON.stringify(device.truthAt(this.#second - 1))) {
        emulator.notifyChanges?.();
      }
    }
  }
}
