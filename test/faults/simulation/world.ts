import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SECOND } from '../../../src/common/clock.ts';
import { VirtualClock } from '../../../src/common/virtual-clock.ts';
import { TestBroker } from '../../home-assistant/support/broker.ts';
import { StandInCore } from '../../home-assistant/support/core.ts';
import { dice } from './dice.ts';
import { Hands } from './hands.ts';
import { keepAliveBy } from './keepalive.ts';
import { Life, programIn } from './life.ts';
import { Network } from './network.ts';
import { Yard } from './physics/yard.ts';
import { Sleeper } from './sleeper.ts';
import { Thermometer } from './thermometer.ts';
import { during, HOUR, MINUTE } from './time.ts';
import { Typing } from './typing.ts';

const START = Date.parse('2026-03-01T22:00:00Z');
/** For the thermometers to be found and connected before the cook starts. */
const WARM_UP_MS = 30 * SECOND;
/** No fault reaches into the end of a cook, so that whatever is owed can be delivered. */
const CALM_END = 100;
const THIS_CHECKOUT = join(import.meta.dirname, '../../..');

/** Runs the plan through the whole program, and records for each second what each far end got and what was true. */
export async function runCook(plan, checkout = THIS_CHECKOUT) {
  const world = new World(plan, await programIn(checkout));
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
  #program;
  #yard;
  #typing;
  #hands;
  #thermometers;
  #sleeper;
  #life;
  #second = 0;
  /** As `{ from, to }`: the second of each crash, and that of the next start. */
  #downtimes = [];
  #crashAtAlert = null;
  #isCalling = false;
  #errors = [];

  constructor(plan, program) {
    this.#plan = plan;
    this.#program = program;
    this.#random = dice(`${plan.seed} jitter`).next;
    this.#core.notify = ['mobile_app_phone'];
    this.#core.config.unit_system.temperature = `°${plan.habits.unit}`;
    this.#yard = new Yard(plan);
    this.#typing = new Typing(plan.habits, (method, path, body) => this.#call(method, path, body));
    this.#hands = new Hands(plan, this.#yard, this.#typing);
    this.#thermometers = this.#yard.stations.map((station) => new Thermometer(station, this.#clock, plan.habits.unit));
    this.#sleeper = new Sleeper(plan, this.#hands.visitAt);
  }

  async run() {
    await Promise.all([this.#broker.start(), this.#core.start()]);
    await this.#boot();
    this.#stageRadio();
    await this.#clock.advance(WARM_UP_MS, this.#network.settle);
    const cookId = await this.#typing.startCook(this.#plan);

    const seconds = [];
    for (; !this.#isOver(); this.#second++) seconds.push(await this.#passSecond());
    this.#crashAtAlert = null;
    if ((await this.#call('get', '/api/v1/cook')).cook) await this.#call('post', '/api/v1/cook/end');
    await this.#clock.advance(SECOND, this.#network.settle);
    const { deeds, typed } = this.#hands;
    return {
      ...{ seconds, deeds, typed, answers: this.#sleeper.answers, downtimes: this.#downtimes, errors: this.#errors },
      lastPushes: this.#core.pushes,
      stored: await this.#call('get', `/api/sessions/${cookId}`),
    };
  }

  #isOver() {
    const { habits, length, brokerOutages, coreOutages } = this.#plan;
    if (this.#second > 3 * length + 12 * HOUR) throw new Error('The food never came off');
    if (this.#second < this.#hands.dinnerAt + habits.lingers) return false;
    const isRecent = ({ from, to }) => this.#second >= from && this.#second < to + CALM_END;
    return ![...brokerOutages, ...coreOutages, ...this.#downtimes].some(isRecent);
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
    this.#hands.pass(this.#second);
    const truth = this.#yard.pass(this.#second);
    await this.#stageOutages(brokerOutages, this.#broker);
    await this.#stageOutages(coreOutages, this.#core);
    await this.#stageCrashes();
    if (this.#life.alive) {
      await this.#stageAnswers();
      if (this.#hands.hasToType) await this.#hands.type();
      this.#stageRadio();
    }
    const wallAt = this.#clock.now();
    await this.#clock.advance(SECOND, this.#network.settle);
    const pushes = this.#core.pushes.splice(0);
    this.#sleeper.hear(pushes, this.#second);
    return { wallAt, truth, pushes, socket: this.#life.messages.splice(0), mqtt: this.#broker.messages.splice(0) };
  }

  #dbPath = () => join(this.#folder, `life-${this.#downtimes.length}.db`);

  async #boot() {
    const { port, username: mqttUsername, password: mqttPassword } = this.#broker;
    const subscribes = this.#plan.hasDashboards;
    const flags = {
      ...{ dbPath: this.#dbPath(), haUrl: this.#core.url, haToken: this.#core.token },
      ...(subscribes && { mqttUrl: `mqtt://127.0.0.1:${port}`, mqttUsername, mqttPassword }),
      pollInterval: String(this.#plan.poll),
    };
    const onLog = (line) => {
      if (/ (ERROR|FATAL) /.test(line)) this.#errors.push({ second: this.#second, line });
      // A crash within a request would leave the person without an answer to it.
      if (this.#crashAtAlert && !this.#isCalling && line.includes('WARN  alert:')) this.#crash(this.#crashAtAlert);
    };
    this.#life = new Life();
    await this.#life.start({
      program: this.#program,
      clock: this.#clock,
      flags,
      random: this.#random,
      onLog,
      subscribes,
    });
  }

  #crash({ downFor }) {
    const from = this.#second;
    this.#downtimes.push({ from, to: from + downFor });
    this.#life.crash(this.#dbPath());
    this.#network.cutAll();
    this.#crashAtAlert = null;
  }

  async #call(method, path, body?) {
    this.#isCalling = true;
    const { status, text, json } = await this.#life.rest[method](path, body);
    this.#isCalling = false;
    if (status !== 200) throw new Error(`${method} ${path} gave ${status}: ${text}`);
    return json;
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
