import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Refusal } from '../../src/common/errors.ts';
import { tempoDisc } from '../../src/devices/tempo-disc/index.ts';
import { TEMPO_DISC, TEMPO_DISC_MODELS } from '../../src/devices/tempo-disc/protocol.ts';
import { TempoDiscEmulator } from '../../src/emulators/tempo-disc.ts';
import { ADDRESS, rigWith } from '../support/fleet-rig.ts';
import { valuesOf } from './frames.ts';

const SEEDED = { seed: 225, numRuns: 300 };
const tenths = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((n) => n / 10);
/** The words 012c and 012e end in the bytes that end a series and a log. */
const celsius = fc.oneof(tenths(-40, 85), fc.constantFrom(30, 30.2));
const SERIES = { temperature: celsius, dewPoint: celsius, humidity: tenths(0, 100), pressure: tenths(300, 1100) };

async function disc(model?) {
  const rig = rigWith(TempoDiscEmulator, { probes: [4] }, { model });
  await rig.pass(1);
  const run = (id, values = {}) => rig.finish(rig.fleet.runCommand(ADDRESS, { id, values, confirmed: true }));
  return { ...rig, run };
}

it.each(TEMPO_DISC_MODELS)('any log of a $id comes whole, or is cut short and says so', async ({ id, series }) => {
  const { run, device, pass } = await disc(id);
  const logs = fc.array(fc.tuple(...series.map((name) => SERIES[name])), { minLength: 1, maxLength: 45, size: 'max' });
  const faults = fc.option(fc.record({ kind: fc.constant('disconnect'), atPacket: fc.integer({ min: 1, max: 6 }) }), {
    freq: 2,
  });
  const outcomes = new Set();
  const property = fc.asyncProperty(logs, faults, async (records, fault) => {
    Object.assign(device, { log: records, fault });
    await pass(1);
    const { log } = await run('downloadLog');
    for (const [column, { values }] of log.series.entries()) {
      const sent = records.map((record) => record[column]);
      expect(values).toEqual(log.complete ? sent : sent.slice(0, values.length));
    }
    if (!fault) expect(log.complete).toBe(true);
    outcomes.add(log.complete);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
  expect(outcomes.size).toBe(2);
});

it('a line of text is never taken for readings', () => {
  const property = fc.property(fc.stringMatching(/^[A-Za-z0-9-][ -~]{0,19}$/), (line) => {
    const value = Buffer.concat([Buffer.from(line)], 20).toString('hex');
    expect(valuesOf({ characteristic: TEMPO_DISC.replies, value })).toEqual({ reply: line.trim() });
  });
  fc.assert(property, SEEDED);
});

it('a scan response gives its statistics and its date, and never a reading', () => {
  const dates = fc.date({ min: new Date('2000-01-01Z'), max: new Date('2042-12-31Z'), noInvalidDate: true });
  const words = fc.array(fc.integer({ min: -0x8000, max: 0x7fff }), { minLength: 10, maxLength: 10 });
  const { statistics } = TEMPO_DISC_MODELS.find(({ version }) => version === 23);
  const property = fc.property(words, dates, (values, date) => {
    const referenceDate = date.toISOString().slice(0, 16);
    const body = Buffer.alloc(25);
    for (const [at, value] of values.entries()) body.writeInt16BE(value, 2 * at);
    body.writeUInt32BE(Number(referenceDate.replace(/\D/g, '').slice(2)), 21);
    const frames = ['3301 17 45 0258 0003 ffce 0320 ffb0 65 02', `3301${body.toString('hex')}`];
    expect(valuesOf(...frames.map((manufacturerData) => ({ manufacturerData })))).toEqual({
      ...Object.fromEntries(statistics.map((name, at) => [name, values[at] / 10])),
      ...{ groupId: 0, referenceDate },
    });
  });
  fc.assert(property, SEEDED);
});

it('whatever values a command is given, it is refused unsent or the disc understands it', async () => {
  const { run, device } = await disc();
  const fitting = (field) => {
    if (field.kind === 'integer') return fc.integer({ min: field.min, max: field.max });
    return field.kind === 'text'
      ? fc.stringMatching(new RegExp(field.pattern))
      : fc.constantFrom(...field.options.map(({ value }) => value));
  };
  const anyValue = (field) =>
    fc.oneof(
      { arbitrary: fitting(field), weight: 4 },
      fitting(field).map((value) => `${value}\n*dfu`),
      fc.jsonValue({ maxDepth: 1 }),
      fc.double(),
    );
  const requests = fc.oneof(
    ...tempoDisc.commands
      .filter(({ id }) => /^(set|calibrate)/.test(id))
      .map(({ id, fields }) => {
        const values = fields.filter(({ optional }) => !optional).map((field) => [field.name, anyValue(field)]);
        return fc.tuple(fc.constant(id), fc.record(Object.fromEntries(values)));
      }),
  );
  const outcomes = { sent: 0, refused: 0 };
  const property = fc.asyncProperty(requests, async ([id, values]) => {
    device.commands.length = 0;
    const outcome = await run(id, values).catch((error) => error);
    outcomes[outcome instanceof Refusal ? 'refused' : 'sent']++;
    if (outcome instanceof Refusal)
      return void expect([outcome.code, device.commands]).toEqual(['invalid_payload', []]);
    expect(device.commands).toEqual([expect.stringMatching(/^\*[\w <>-]{2,19}$/)]);
    expect(outcome.lines).not.toEqual([]);
  });
  await fc.assert(property, SEEDED);
  expect(Math.min(outcomes.sent, outcomes.refused)).toBeGreaterThan(50);
});
