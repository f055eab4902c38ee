import { expect, test } from 'vitest';
import { systemClock as clock } from '../../../../src/common/clock.ts';
import { IbbqEmulator } from '../../../../src/emulators/ibbq.ts';
import { TempoDiscEmulator } from '../../../../src/emulators/tempo-disc.ts';
import { freshAddress } from '../../../radio/gadget.ts';
import { restClient } from '../../../support/client.ts';
import { eventually } from '../../home-assistant/programs.ts';
import { startPitwatch } from '../rig/pitwatch.ts';

/** Sends the statistics in a scan response, as a real one does, where the emulator appends them. */
class TwoPacketDisc extends TempoDiscEmulator {
  advertise() {
    const { name, manufacturerData } = super.advertise();
    const [entry] = manufacturerData;
    return {
      name,
      manufacturerData: [entry.subarray(0, 16), Buffer.concat([entry.subarray(0, 2), entry.subarray(16)])],
    };
  }
}

function follow(rest, { address }) {
  const path = `/api/v1/devices/${address}`;
  const shows = (wanted) => eventually(async () => expect((await rest.get(path)).json.device).toMatchObject(wanted));
  return { path, shows };
}

const reading = (...values) => ({ live: true, probes: values.map((celsius) => ({ celsius })) });

async function useIbbq(air, rest) {
  const scene = { probes: [-3.5, null, null, 110.2], battery: 60 };
  const ibbq = new IbbqEmulator({ address: freshAddress(), clock, scene: () => scene });
  const { path, shows } = follow(rest, ibbq);
  // A device without characteristics takes no connection, so the first values must come from its broadcast.
  const { characteristics } = ibbq;
  ibbq.characteristics = [];
  air.add(ibbq);
  await shows({ ...reading(-3.5, null, null, 110.2), model: 'ibbq_4', battery: null });

  ibbq.characteristics = characteristics;
  await shows({ state: 'polling', battery: 60, firmware: '1.0.3' });
  scene.probes = [73.4, null, null, 112];
  await shows(reading(73.4, null, null, 112));
  await rest.patch(path, { displayUnit: 'F' });
  await eventually(() => expect(ibbq.displayUnit).toBe('F'));

  await rest.put(`${path}/probes/1/target`, { value: 74 });
  await eventually(() => expect(ibbq.limits.get(1)).toEqual({ low: null, high: 74 }));
  scene.probes[0] = 74.1;
  const alarm = async () =>
    (await rest.get('/api/v1/alerts')).json.alerts.find(({ type }) => type === 'target_reached');
  await eventually(async () => expect(await alarm()).toMatchObject({ acknowledgedAt: null }));
  expect(ibbq.beeping).toBe(true);
  ibbq.pressButton();
  await eventually(async () => expect(await alarm()).toMatchObject({ acknowledgedAt: expect.any(String) }));
}

async function useTempoDisc(air, rest) {
  const scene = { probes: [-4.2], humidity: 81.5, battery: 90 };
  const disc = new TwoPacketDisc({ address: freshAddress(), clock, scene: () => scene });
  const { path, shows } = follow(rest, disc);
  const temperatures = Array.from({ length: 60 }, (_, record) => (record - 30) / 10);
  disc.log = temperatures.map((celsius) => [celsius, 70, -8]);
  air.add(disc);
  await shows({ ...reading(-4.2), kind: 'air', humidity: 81.5, battery: 90, details: { highestTemperature: 2.9 } });

  const run = (id, values) => rest.post(`${path}/commands/${id}`, { values });
  expect(await run('setUnit', { unit: 'F' })).toMatchObject({ status: 200 });
  expect(disc.fahrenheit).toBe(true);
  const { log } = (await run('downloadLog', {})).json;
  expect(log).toMatchObject({ complete: true, series: [{ name: 'temperature', values: temperatures }, {}, {}] });

  scene.probes = [6.1];
  await shows({ ...reading(6.1), details: { displayUnit: 'F' } });
}

export function scenario(rig) {
  // One start of the program serves both, which is slow here.
  test('the built program reads and commands an iBBQ and a Tempo Disc at once', async () => {
    await rig.prepare({ experimental: true });
    const rest = restClient(`http://${(await startPitwatch(rig)).host}`);
    await Promise.all([useIbbq(rig.air, rest), useTempoDisc(rig.air, rest)]);
  });
}
