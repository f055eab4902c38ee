import { FOOD_INDEX } from './brands.ts';

const PIT_PRESET = 'pit_low_and_slow';

/** What a person tells the program, with plans or with the first release's targets. */
export class Typing {
  #habits;
  #call;
  #foodIds = new Map();

  constructor(habits, call) {
    this.#habits = habits;
    this.#call = call;
  }

  async startCook({ devices, timerSeconds }) {
    const [{ address, pitIndex }] = devices;
    const { pit, range, usesPlans, unit } = this.#habits;
    const { cook } = await this.#call('post', '/api/v1/cook', { addresses: devices.map((device) => device.address) });
    const limits = range && { low: this.#degrees(range.low), high: this.#degrees(range.high) };
    const given = { unit, ...limits, ...(pit === 'preset' && { presetId: PIT_PRESET }) };
    const probe = `/api/v1/devices/${address}/probes/${pitIndex}`;
    if (usesPlans && pit !== 'no probe' && pit !== 'unnamed') {
      await this.#call('post', '/api/v1/cook/pits', {
        name: 'Kamado',
        ...given,
        probe: { address, probeIndex: pitIndex },
      });
    } else if (pit === 'named') await this.#call('patch', probe, { name: 'Pit' });
    else if (pit === 'range' || pit === 'preset') await this.#call('put', `${probe}/target`, given);
    for (const device of devices) await this.addFood(device, device.pieces[0]);
    if (timerSeconds === null) return cook.id;
    const timer = `${foodProbe(devices[0])}/timer`;
    await this.#call('post', timer, { action: 'upsert', mode: 'count_down', durationSecs: timerSeconds });
    await this.#call('post', timer, { action: 'start' });
    return cook.id;
  }

  async addFood(device, { name, target, step, hold }) {
    const { usesPlans, unit } = this.#habits;
    if (!usesPlans) {
      await this.#call('put', `${foodProbe(device)}/target`, { label: name, unit, value: this.#degrees(target) });
      return;
    }
    const steps = [
      step && { action: step.action, temperature: this.#degrees(step.celsius) },
      { action: 'pull', temperature: this.#degrees(target) },
      hold && { action: 'hold', above: this.#degrees(hold.above) },
    ].filter(Boolean);
    const probe = { address: device.address, probeIndex: FOOD_INDEX };
    const { food } = await this.#call('post', '/api/v1/cook/foods', { name, unit, steps, probe });
    this.#foodIds.set(device, food.id);
  }

  /** As the button on a card does, it names the step. */
  async confirm(device, action) {
    const id = this.#foodIds.get(device);
    const { cook } = await this.#call('get', '/api/v1/cook');
    const food = cook.foods.find((one) => one.id === id);
    const step = food.steps.find((one) => one.action === action);
    if (food.endedAt === null && step.doneAt === null && step.skippedAt === null) {
      await this.#call('post', `/api/v1/cook/foods/${id}/advance`, { stepId: step.id });
    }
  }

  holdByRange(device, { name, hold }) {
    const range = { low: this.#degrees(hold.above), high: this.#degrees(100) };
    return this.#call('put', `${foodProbe(device)}/target`, { label: name, unit: this.#habits.unit, ...range });
  }

  endHold(device) {
    if (!this.#habits.usesPlans) return this.#call('delete', `${foodProbe(device)}/target`);
    return this.#call('post', `/api/v1/cook/foods/${this.#foodIds.get(device)}/finish`);
  }

  #degrees(celsius) {
    return this.#habits.unit === 'F' ? Math.round(celsius * 1.8 + 32) : celsius;
  }
}

const foodProbe = ({ address }) => `/api/v1/devices/${address}/probes/${FOOD_INDEX}`;
