import { join } from 'node:path';
import { expect } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { house } from '../home-assistant/support/house.ts';
import { freePort } from '../home-assistant/support/ports.ts';
import { IGRILL, START, startTestApp } from '../support/app.ts';
import { restClient } from '../support/client.ts';
import { temporaryFolder } from '../support/folders.ts';

export const probe = (probeIndex, address = IGRILL) => ({ address, probeIndex });

export const WRAP = { action: 'wrap', temperature: 74 };
export const PULL = { action: 'pull', temperature: 93 };
export const HOLD = { action: 'hold', above: 60 };
export const BRISKET = { name: 'Brisket', probe: probe(1), steps: [WRAP, PULL, HOLD] };

/** Each step of a food as "wrap done", "pull due", "wrap skipped" or just "hold". */
export const progressOf = ({ steps }) =>
  steps.map(({ action, dueAt, doneAt, skippedAt }) =>
    [action, doneAt ? 'done' : skippedAt ? 'skipped' : dueAt && 'due'].filter(Boolean).join(' '),
  );

/** The whole program with one iGrill that is read once a minute, used through REST alone. */
class Kitchen {
  clock = new VirtualClock(START);
  app;
  grill;
  #flags;
  #earlier = [];

  async setUp(probes, flags) {
    this.#flags = { pollInterval: '60', ...flags };
    await this.#start(probes);
    return this;
  }

  /** Gives the reply of a request that must succeed. */
  async ask(method, path, body?) {
    const { status, json } = await this.app.rest.call(method, `/api/v1/${path}`, body);
    expect(status, JSON.stringify(json)).toBe(200);
    return json;
  }

  /** Gives the refusal of a request, after checking that it has changed nothing. */
  async refused(method, path, body?) {
    const kept = async () => (await this.app.rest.get(`/api/v1/${path.split('/')[0]}`)).text;
    const before = await kept();
    const { status, json } = await this.app.rest.call(method, `/api/v1/${path}`, body);
    expect(await kept()).toBe(before);
    return { status, ...json };
  }

  state = () => this.ask('GET', 'state');
  cook = async () => (await this.ask('GET', 'cook')).cook;
  food = async (position = 0) => (await this.cook()).foods.at(position);
  progress = async (position = 0) => progressOf(await this.food(position));
  add = async (food) => (await this.ask('POST', 'cook/foods', food)).food;
  addPit = async (pit) => (await this.ask('POST', 'cook/pits', pit)).pit;
  edit = async ({ id }, change) => (await this.ask('PATCH', `cook/foods/${id}`, change)).food;
  /** `command` is advance, undo or finish. */
  tell = async ({ id }, command, body = {}) => (await this.ask('POST', `cook/foods/${id}/${command}`, body)).food;
  target = async (index, target) => (await this.ask('PUT', `devices/${IGRILL}/probes/${index}/target`, target)).cook;
  acknowledge = () => this.ask('POST', 'alerts/acknowledge');
  open = async (type?) => (await this.ask('GET', 'alerts')).alerts.filter((alert) => !type || alert.type === type);
  statistics = async (id?) => this.ask('GET', `cooks/${id ?? (await this.cook()).id}/statistics`);

  /** The types of the alerts that would wake a sleeper now. */
  ringing = async () =>
    (await this.open()).filter((alert) => alert.severity === 'urgent' && alert.needsAttention).map(({ type }) => type);

  /** How many alerts of a type there have been, across restarts. */
  count = (type) => [...this.#earlier, ...this.app.raised].filter((alert) => alert.type === type).length;

  /** Whole minutes since the test began. */
  minuteOf = (stamp) => Math.round((Date.parse(stamp) - START) / MINUTE);

  wait = (minutes) => this.clock.advance(minutes * MINUTE);

  /** Moves the probes evenly to these temperatures. `undefined` leaves one as it is. */
  async glide(to, minutes) {
    const from = [...this.grill.scene.probes];
    for (let minute = 1; minute <= minutes; minute++) {
      const at = (start, socket) => {
        const end = to[socket] === undefined ? start : to[socket];
        return start === null || end === null ? end : Math.round(start + ((end - start) * minute) / minutes);
      };
      await this.grill.set(...from.map(at));
      await this.clock.advance(MINUTE - SECOND);
    }
  }

  /** Moves probe 1 by a degree a minute, as food might. */
  heat = (celsius) => this.glide([celsius], Math.abs(celsius - this.grill.scene.probes[0]));

  /** Only with `stored`. The thermometer is on again afterwards. */
  async restart(downMinutes = 0) {
    await this.app.stop();
    this.#earlier.push(...this.app.raised);
    await this.wait(downMinutes);
    await this.#start(this.grill.scene.probes);
  }

  async #start(probes) {
    this.app = await startTestApp(this.#flags, { clock: this.clock });
    this.grill = await this.app.addIgrill(probes);
  }
}

/** `stored` gives it a database on disk, so that it can be restarted. */
export const kitchen = (probes = [70], { stored = false } = {}) =>
  new Kitchen().setUp(probes, stored && { dbPath: join(temporaryFolder(), 'pitwatch.db') });

/** A brisket that has been wrapped, and has just reached its pull. */
export async function doneBrisket(options = {}, food = BRISKET) {
  const home = await kitchen([89], options);
  const brisket = await home.add(food);
  await home.wait(1);
  await home.tell(brisket, 'advance');
  await home.heat(93);
  await home.wait(2);
  return [home, brisket];
}

/** The household with Home Assistant and two phones, and a REST client that outlives a restart. */
export async function houseWithApi(options = {}) {
  const port = await freePort();
  const home = await house({ ...options, settings: { pollInterval: '60', port: String(port) } });
  return { home, rest: restClient(`http://127.0.0.1:${port}`, { Connection: 'close' }) };
}
