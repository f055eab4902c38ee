// The stand-in proxy is ours, so it could share our mistakes. Home Assistant's own client is the judge of it.
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { IGRILL } from '../../../src/devices/igrill/protocol.ts';
import { IgrillEmulator } from '../../../src/emulators/igrill.ts';
import { KEY, startProxy } from '../../radio/esphome/stand-in.ts';
import { cached } from '../home-assistant/debian-tree.ts';
import { run } from '../home-assistant/programs.ts';

const REQUIREMENT = 'aioesphomeapi==46.34.0';

const CLIENT = `
import asyncio, json, sys
from aioesphomeapi import APIClient, APIConnectionError

async def visit(port, key, uuids):
    client = APIClient("127.0.0.1", port, None, noise_psk=key or None)
    await client.connect(login=True)
    info = await client.device_info()
    packets, values = asyncio.Queue(), asyncio.Queue()
    client.subscribe_bluetooth_le_raw_advertisements(packets.put_nowait)
    packet = (await packets.get()).advertisements[0]
    address, states = packet.address, []
    await client.bluetooth_device_connect(
        address, lambda up, mtu, error: states.append(up),
        feature_flags=info.bluetooth_proxy_feature_flags, address_type=packet.address_type)
    services = (await client.bluetooth_gatt_get_services(address)).services
    found = {each.uuid: each for service in services for each in service.characteristics}
    challenge, device_challenge, response, probe = (found[uuid] for uuid in uuids)
    try:
        await client.bluetooth_gatt_read(address, probe.handle)
    except APIConnectionError as error:
        refusal = str(error)
    paired = (await client.bluetooth_device_pair(address)).paired
    await client.bluetooth_gatt_write(address, challenge.handle, bytes(16), True)
    echo = await client.bluetooth_gatt_read(address, device_challenge.handle)
    await client.bluetooth_gatt_write(address, response.handle, bytes(echo), True)
    read = await client.bluetooth_gatt_read(address, probe.handle)
    await client.bluetooth_gatt_start_notify(address, probe.handle, lambda handle, data: values.put_nowait(data))
    await client.bluetooth_gatt_write_descriptor(address, probe.descriptors[0].handle, bytes([1, 0]))
    notified = await values.get()
    await client.bluetooth_device_disconnect(address)
    unpaired = (await client.bluetooth_device_unpair(address)).success
    await client.disconnect()
    return dict(name=info.name, address=f"{address:012X}", rssi=packet.rssi, packet=packet.data.hex(),
                uuids=list(found), descriptor=probe.descriptors[0].uuid, refusal=refusal, paired=paired,
                read=read.hex(), notified=notified.hex(), states=states, unpaired=unpaired)

try:
    print(json.dumps(asyncio.run(asyncio.wait_for(visit(int(sys.argv[1]), sys.argv[2], sys.argv[3:]), 60))))
except APIConnectionError as error:
    print(json.dumps(dict(error=type(error).__name__)))
`;

let python;

beforeAll(async () => {
  const folder = await cached('aioesphomeapi', { REQUIREMENT }, async (venv) => {
    await run('python3', ['-m', 'venv', venv]);
    await run(join(venv, 'bin/pip'), ['install', REQUIREMENT]);
  });
  python = join(folder, 'bin/python');
});

async function visit({ port }, key) {
  const uuids = [IGRILL.challenge, IGRILL.deviceChallenge, IGRILL.response, IGRILL.probe(1)];
  return JSON.parse(await run(python, ['-c', CLIENT, String(port), key ?? '', ...uuids]));
}

it.each([
  ['with encryption', {}],
  ['as old firmware without encryption', { key: null, apiMinor: 10, features: 0x3f }],
])('aioesphomeapi reads an iGrill through the stand-in, %s', async (_, options) => {
  const proxy = await startProxy(options);
  const device = new IgrillEmulator({ address: '70:91:8F:00:00:01', scene: () => ({ probes: [63] }) });
  proxy.air.add(device, { rssi: -71 });
  // A probe notifies only a change, so it is made to once the client listens.
  proxy.subscriptions.listen(() => device.notifyChanges());
  expect(await visit(proxy, proxy.key)).toEqual({
    name: 'garden',
    address: '70918F000001',
    rssi: -71,
    packet: `110608d7a0cbba7ef297d64b86f10000c5a50a09${Buffer.from('iGrill_V2').toString('hex')}`,
    uuids: device.characteristics.map(({ uuid }) => uuid),
    descriptor: '00002902-0000-1000-8000-00805f9b34fb',
    refusal: expect.stringContaining('Insufficient authentication'),
    paired: true,
    read: '3f0080',
    notified: '3f0080',
    states: [true, false],
    unpaired: true,
  });
});

it.each([
  [{}, Buffer.alloc(32).toString('base64'), 'InvalidEncryptionKeyAPIError'],
  [{}, null, 'RequiresEncryptionAPIError'],
  [{ key: null }, KEY, 'EncryptionPlaintextAPIError'],
])('aioesphomeapi understands why the stand-in %o refuses the key %s', async (options, key, error) => {
  expect(await visit(await startProxy(options), key)).toEqual({ error });
});
