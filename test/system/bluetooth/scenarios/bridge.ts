import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { BATTERY, DEFINITIONS, GAS, hex, Relay, serviceData } from '../../../bridge/support/gadgets.ts';
import { freshAddress } from '../../../radio/gadget.ts';
import { eventually } from '../../home-assistant/programs.ts';
import { startBroker, startPitwatch } from '../rig/pitwatch.ts';

const PASSKEY = 654321;
const RECONNECTS = 50;

export function scenario(rig) {
  test('the bridge reads, writes, follows, pairs and polls, and after 50 reconnects one Set is one write', async () => {
    await rig.prepare();
    const broker = await startBroker(rig);
    const [relay, lock] = [new Relay(freshAddress()), new Relay(freshAddress(), PASSKEY)];
    const beacon = {
      address: freshAddress(),
      characteristics: [],
      advertise: () => ({ serviceData: serviceData('fcd2', '4002ca09') }),
    };
    const { definitions } = DEFINITIONS.characteristics;
    const { port, username, password } = broker.client.options;
    const config = {
      network: { hostname: 'shed' },
      mqtt: {
        server: { host: '127.0.0.1', port: Number(port), username, password },
        publish: { qos: 1, retain: true },
      },
      ble: {
        ...DEFINITIONS,
        characteristics: { definitions: { ...definitions, [GAS]: { ...definitions[GAS], poll_interval: 1 } } },
        whitelist: [relay.address, lock.address],
        passkeys: { [lock.address]: PASSKEY },
      },
    };
    const file = `/run/${randomUUID()}.json`;
    await rig.machine.run(`echo '${JSON.stringify(config)}' > ${file}`);
    const pitwatch = await startPitwatch(rig, { PITWATCH_BRIDGE_FILE: file });
    const shows = (topic, payload) => eventually(() => expect(broker.payloadsOf(topic).at(-1)).toBe(payload));
    const { connected, owner, battery, state, gas } = relay.topics;

    rig.air.add(relay, { intervalMs: 30 });
    rig.air.add(beacon);
    await shows(`shed/${beacon.address.toLowerCase()}/Temperature`, '25.06');
    rig.air.remove(beacon.address);
    await shows(gas, '1234');
    expect([connected, owner, battery].map(broker.payloadsOf)).toEqual([['true'], ['shed'], ['90']]);
    relay.values[GAS] = hex('e8030000');
    await shows(gas, '1000');
    relay.central.notify(BATTERY, hex('59'));
    await shows(battery, '89');
    relay.values[BATTERY] = hex('58');
    await broker.client.publishAsync(`${battery}/Get`, '');
    await shows(battery, '88');
    expect(broker.payloadsOf(battery)).toEqual(['90', '89', '88']);

    const placement = rig.air.add(lock);
    await shows(lock.topics.secret, 'open sesame');
    expect([placement.pairings, lock.connections]).toEqual([1, 1]);
    rig.air.remove(lock.address);

    for (let round = 1; round <= RECONNECTS; round++) {
      const { central } = relay;
      relay.values[GAS] = Buffer.of(round, 0, 0, 0);
      central.disconnect();
      await shows(gas, String(round));
    }

    expect(relay.connections).toBeGreaterThan(RECONNECTS);
    await broker.client.publishAsync(`${state}/Set`, 'true');
    await shows(state, 'true');
    relay.central.notify(BATTERY, hex('01'));
    relay.central.notify(BATTERY, hex('02'));
    await shows(battery, '2');
    expect(broker.payloadsOf(battery).slice(-3)).toEqual(['88', '1', '2']);
    expect(relay.writes).toEqual(['01']);

    expect(await pitwatch.child.stop()).toBe(0);
    await shows('shed/Status', 'Offline');
    expect(broker.payloadsOf(connected).at(-1)).toBe('false');
    const retained = [];
    broker.client.on('message', (_topic, _payload, packet) => packet.retain && retained.push(packet));
    await broker.client.subscribeAsync(owner, { qos: 2 });
    await eventually(() => expect(retained).toMatchObject([{ topic: owner, qos: 1 }]));
    expect(pitwatch.child.output).not.toContain(String(PASSKEY));
  });
}
