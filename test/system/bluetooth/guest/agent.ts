// Runs inside the virtual machine: starts programs and carries TCP connections for the tests outside.
import { spawn } from 'node:child_process';
import { createReadStream, createWriteStream, openSync } from 'node:fs';
import { exchange } from '../rig/messages.ts';
import { Tunnels } from '../rig/tunnels.ts';

const ENVIRONMENT = { PATH: '/usr/sbin:/usr/bin:/sbin:/bin', HOME: '/run', TMPDIR: '/run' };
const children = new Map();

const handlers = {
  spawn({ id, command, args, env }) {
    const child = spawn(command, args, { cwd: '/run', env: { ...ENVIRONMENT, ...env } });
    children.set(id, child);
    const print = (text) => send({ kind: 'output', id, text: String(text) });
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', print);
    child.on('error', print);
    child.on('close', (code, signal) => {
      children.delete(id);
      send({ kind: 'exit', id, status: code ?? signal });
    });
  },
  kill: ({ id, signal }) => children.get(id)?.kill(signal),
  listen: ({ port }) => tunnels.listen(port, port),
};

const fd = openSync(process.argv[2], 'r+');
const send = exchange(createReadStream('', { fd }), createWriteStream('', { fd }), (message) =>
  message.kind in handlers ? handlers[message.kind](message) : tunnels.receive(message),
);
const tunnels = new Tunnels(send);
send({ kind: 'ready' });
