import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import WebSocket from 'ws';
import { StandInSupervisor } from '../../home-assistant/support/supervisor.ts';
import { AddOn } from './add-on.ts';

const [SUPERVISOR, STRANGER] = ['127.0.0.2', '127.0.0.3'];
/** All that the Supervisor would send, and another add-on could copy. */
const headers = {
  'X-Forwarded-For': SUPERVISOR,
  'X-Ingress-Path': '/api/hassio_ingress/token',
  'X-Hass-Source': 'core.ingress',
};

const supervisor = new StandInSupervisor();
const addOn = new AddOn(supervisor, SUPERVISOR);

beforeAll(async () => {
  await supervisor.start();
  await addOn.start();
});

afterAll(async () => {
  await addOn.remove();
  supervisor.stop();
});

const statusOf = (path, localAddress) =>
  new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port: addOn.port, path, localAddress, headers };
    request(options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });

const upgradeStatus = (localAddress) =>
  new Promise((resolve, reject) => {
    const socket = new WebSocket(`ws://127.0.0.1:${addOn.port}/ws`, { localAddress, headers });
    const settle = (status) => {
      resolve(status);
      socket.terminate();
    };
    socket.on('open', () => settle(101)).on('error', reject);
    socket.on('unexpected-response', (_, response) => settle(response.statusCode));
  });

test.each(['/', '/health', '/api/sessions'])('%s is served only to the address of the Supervisor', async (path) => {
  expect([await statusOf(path, SUPERVISOR), await statusOf(path, STRANGER)]).toEqual([200, 403]);
});

test('so is the WebSocket', async () => {
  expect([await upgradeStatus(SUPERVISOR), await upgradeStatus(STRANGER)]).toEqual([101, 403]);
});
