import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SECOND } from '../../../src/common/clock.ts';
import { VirtualClock } from '../../../src/common/virtual-clock.ts';
import { TestBroker } from '../../home-assistant/support/broker.ts';
import { StandInCore } from '../../home-assistant/support/core.ts';
import { FOOD_INDEX } from './brands.ts';
import { PIT_RANGE } from './curves.ts';
import { dice } from './dice.ts';
import { keepAliveBy } from './keepalive.ts';
import { Life } from './life.ts';
import { Network } from './network.ts';
import { Sleeper } from './sleeper.ts';
import { Thermometer } from './thermometer.ts';
import { during, MINUTE } from './time.ts';

const START = Date.parse('2026-03-01T22:00:00Z');
/** For the thermometers to be found and connected before the cook starts. */
const WARM_UP_MS = 20 * SECOND;

/** Runs the plan through the whole program, and records for each second what each far end got. */
export async function runCook(plan) {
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
  #restoreKeepalive = keepAliveBy(this.#clock);
  #network = new Network();
  #broker = new TestBroker();
  #core = new StandInCore();
  #folder = mkdtempSync(join(tmpdir(), 'pitwatch-simulation-'));
  #thermometers;
  #sleeper;
  #life;
  #second = 0;
  /** As `{ from, to }`: the second of each crash, and that of the next start. */
  #downtimes = [];
  #crashAtAlert = null;
  #errors = [];

  constructor(plan) {
    this.#plan = plan;
    this.#random = dice(`${plan.seed} jitter`).next;
    this.#core.notify = ['mobile_app_phone'];
    this.#thermometers = plan.devices.map((device) => new Thermometer(device, this.#clock));
    this.#sleeper = new Sleeper(plan);
  }

  async run() {
    await Promise.all([this.#broker.start(), this.#core.start()]);
    await this.#boot();
    this.#stageRadio();
    await this.#clock.advance(WARM_UP_MS, this.#network.settle);
    const cookId = await this.#startCook();

    const seconds = [];
    for (; this.#second < this.#plan.length; this.#second++) seconds.push(await this.#passSecond());
    await this.#call('post', '/api/v1/cook/end');
    const stored = await this.#call('get', `/api/sessions/${cookId}`);
    return { seconds, stored, downtimes: this.#downtimes, answers: this.#sleeper.answers, errors: this.#errors };
  }

  async tearDown() {
    this.#network.cutAll();
    await this.#network.settle();
    await this.#life?.stop();
    this.#network.stop();
    this.#restoreKeepalive();
    this.#core.stop();
    await this.#broker.stop();
    rmSync(this.#folder, { recursive: true });
  }

  async #passSecond() {
    const { jumps, brokerOutages, coreOutages } = this.#plan;
    for (const { at, ms } of jumps) if (at === this.#second) this.#clock.jump(ms);
    await this.#stageOutages(brokerOutages, this.#broker);
    await this.#stageOutages(coreOutages, this.#core);
    await this.#stageCrashes();
    if (this.#life.alive) {
      await this.#stageAnswers();
      this.#stageRadio();
    }
    const wallAt = this.#clock.now();
    await this.#clock.advance(SECOND, this.#network.settle);
    const pushes = this.#core.pushes.splice(0);
    this.#sleeper.hear(pushes, this.#second);
    return { wallAt, pushes, socket: this.#life.messages.splice(0), mqtt: this.#broker.messages.splice(0) };
  }

  #dbPath = () => join(this.#folder, `life-${this.#downtimes.length}.db`);

  async #boot() {
    const { port, username: mqttUsername, password: mqttPassword } = this.#broker;
    const flags = {
      ...{ dbPath: this.#dbPath(), haUrl: this.#core.url, haToken: this.#core.token },
      ...{ mqttUrl: `mqtt://127.0.0.1:${port}`, mqttUsername, mqttPassword },
    };
    const onLog = (line) => {
      if (/ (ERROR|FATAL) /.test(line)) this.#errors.push({ second: this.#second, line });
      if (this.#crashAtAlert && line.includes('WARN  alert:')) this.#crash(this.#crashAtAlert);
    };
    this.#life = new Life();
    await this.#life.start({ clock: this.#clock, flags, random: this.#random, onLog });
  }

  #crash({ downFor }) {
    const from = this.#second;
    this.#downtimes.push({ from, to: Math.max(from + 1, Math.min(from + downFor, this.#plan.calmFrom)) });
    this.#life.crash(this.#dbPath());
    this.#network.cutAll();
    this.#crashAtAlert = null;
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

  async #stageOutages(outages, server) {
    const second = this.#second;
    if (!outages.some(({ from, to }) => second >= from && second <= to)) return;
    const port = server.port ?? Number(new URL(server.url).port);
    const current = outages.find((outage) => during([outage], second));
    this.#network.treatConnections(port, !current ? 'taken' : current.restartsAt === null ? 'ignored' : 'refused');
    if (outages.some(({ from }) => from === second)) this.#network.deafen(port);
    if (outages.some(({ restartsAt }) => restartsAt === second)) {
      await server.stop();
      await server.start();
      await this.#network.settle();
    }
  }

  async #stageCrashes() {
    const crash = this.#life.alive && this.#plan.crashes.find(({ at }) => at === this.#second);
    if (crash?.atAlert) this.#crashAtAlert = crash;
    else if (crash) this.#crash(crash);
    if (this.#second >= this.#plan.calmFrom) this.#crashAtAlert = null;
    if (this.#life.alive) return;
    await this.#network.settle();
    await this.#life.stop();
    if (!during(this.#downtimes, this.#second)) await this.#boot();
  }

  /** A button that is pressed while Pitwatch does not listen is lost, so the sleeper waits for a quiet minute. */
  #stageAnswers() {
    const isRecent = ({ from, to }) => this.#second >= from && this.#second < to + MINUTE;
    const isHeard = !this.#plan.coreOutages.some(isRecent) && !this.#downtimes.some(isRecent);
    return this.#sleeper.answer(this.#second, {
      phone: isHeard ? (push, button) => this.#core.press(push, button) : null,
      panel: (path, body) => this.#call('post', path, body),
    });
  }

  #stageRadio() {
    const { radio } = this.#life;
    radio.setPlugged(!during(this.#plan.adapterLosses, this.#second));
    for (const thermometer of this.#thermometers) thermometer.stage(radio, this.#second);
  }
}
