import { expect, it, vi } from 'vitest';
import { IgrillEmulator } from '../../../src/emulators/igrill.ts';
import { serveProgram } from '../../support/program.ts';
import { KEY, startProxy } from './stand-in.ts';

it('the built program reads an iGrill through the proxy of its settings', async () => {
  const proxy = await startProxy();
  proxy.air.add(new IgrillEmulator({ address: '70:91:8F:00:00:01', scene: () => ({ probes: [63] }) }));
  const settings = { PITWATCH_ESPHOME_PROXY: `127.0.0.1:${proxy.port}`, PITWATCH_ESPHOME_KEY: KEY };
  const { url, output } = await serveProgram([], settings);
  const probes = [63, null, null, null].map((celsius) => ({ celsius }));
  const device = async () => (await (await fetch(`${url}/api/v1/devices/70:91:8F:00:00:01`)).json()).device;
  await vi.waitFor(async () => expect(await device()).toMatchObject({ radio: 'esphome', probes }), { timeout: 40_000 });
  expect(output()).not.toContain(KEY);
});
