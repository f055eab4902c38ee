import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { CACHE } from '../../home-assistant/debian-tree.ts';
import { Program } from '../../home-assistant/programs.ts';
import { exchange } from './messages.ts';
import { Tunnels } from './tunnels.ts';

const PROJECT = join(import.meta.dirname, '../../../..');
const SOURCES = join(import.meta.dirname, '../guest');
const GUEST = join(CACHE, 'guest');
const SERIAL_LINES = 2;

/**
 * Debian's kernel under QEMU, with this machine's files as its read-only root and no network. Programs may write
 * under /run. Each serial line is a socket here, and /dev/hvc0 and up inside.
 */
export class Machine {
  serialLines = [];
  #folder = mkdtempSync(join(tmpdir(), 'pitwatch-vm-'));
  #qemu = new Program();
  #processes = new Map();
  #lastId = 0;
  #offered = new Set();
  #send;
  #tunnels;

  async boot() {
    if (!existsSync(GUEST)) throw new Error('The guest kernel is missing. Run test/system/install.sh.');
    symlinkSync(join(PROJECT, 'node_modules'), join(this.#folder, 'node_modules'));
    const names = ['agent', ...Array.from({ length: SERIAL_LINES }, (_, line) => `line${line}`)];
    const connected = Promise.all(names.map((name) => this.#accept(name)));
    const kernelLine = `console=ttyS0 quiet panic=-1 mitigations=off GUEST_NODE="${process.execPath}" GUEST_AGENT="${this.bundle('agent.ts')}"`;
    this.#qemu.launch('qemu-system-x86_64', [
      ...'-m 2G -cpu max -nodefaults -display none -serial stdio -no-reboot -nic none'.split(' '),
      ...['-kernel', join(GUEST, 'kernel'), '-initrd', this.#packInitramfs(), '-append', kernelLine],
      ...['-virtfs', 'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap'],
      ...['-device', 'virtio-serial-pci'],
      ...names.flatMap((name) => [
        ...['-chardev', `socket,id=${name},path=${join(this.#folder, name)}`],
        ...['-device', `${name === 'agent' ? 'virtserialport' : 'virtconsole'},chardev=${name}`],
      ]),
    ]);
    let ready = false;
    void connected.then(([agent, ...serialLines]) => {
      this.serialLines = serialLines;
      this.#send = exchange(agent, agent, (message) => {
        if (message.kind === 'ready') ready = true;
        else this.#receive(message);
      });
      this.#tunnels = new Tunnels(this.#send);
    });
    await this.#qemu.ready(() => {
      if (!ready) throw new Error('the virtual machine did not boot');
    });
  }

  get console() {
    return this.#qemu.output;
  }

  /** Makes one file of a program in ../guest, since loading many is slow in there. Gives its path. */
  bundle(name) {
    const outfile = join(this.#folder, name.replace(/\.ts$/, '.mjs'));
    const js =
      "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";
    buildSync({
      entryPoints: [join(SOURCES, name)],
      outfile,
      bundle: true,
      platform: 'node',
      format: 'esm',
      banner: { js },
    });
    return outfile;
  }

  /** The path of a copy of the built program. The machine caches files, so a build must not change them under it. */
  get program() {
    const dist = join(this.#folder, 'dist');
    if (!existsSync(dist)) {
      cpSync(join(PROJECT, 'dist'), dist, { recursive: true });
      cpSync(join(PROJECT, 'package.json'), join(this.#folder, 'package.json'));
    }
    return join(dist, 'pitwatch.js');
  }

  /** Starts a program. `exited` gives its exit code, or the signal that ended it. */
  spawn(command, args = [], env = {}) {
    const id = ++this.#lastId;
    const child = {
      name: [command, ...args].join(' '),
      output: '',
      stop: (signal = 'SIGTERM') => {
        this.#send({ kind: 'kill', id, signal });
        return child.exited;
      },
    };
    child.exited = new Promise((resolve) => this.#processes.set(id, { child, resolve }));
    this.#send({ kind: 'spawn', id, command, args, env });
    return child;
  }

  /** Runs a shell command to its end, and gives its output. */
  async run(script) {
    const child = this.spawn('sh', ['-ec', script]);
    const status = await child.exited;
    if (status !== 0) throw new Error(`${script} ended with ${status}:\n${child.output}`);
    return child.output;
  }

  /** Gives a loopback port here that leads to this port inside. */
  reach(guestPort) {
    return this.#tunnels.listen(0, guestPort);
  }

  /** Makes a loopback port of this machine the same port inside. */
  offer(port) {
    if (!this.#offered.has(port)) this.#send({ kind: 'listen', port });
    this.#offered.add(port);
  }

  async powerOff() {
    await this.#qemu.stop('SIGKILL');
    rmSync(this.#folder, { recursive: true });
  }

  #receive(message) {
    const { child, resolve } = this.#processes.get(message.id) ?? {};
    if (message.kind === 'output') child.output += message.text;
    else if (message.kind === 'exit') resolve(message.status);
    else this.#tunnels.receive(message);
  }

  async #accept(name) {
    const server = createServer().listen(join(this.#folder, name)).unref();
    const [socket] = await once(server, 'connection');
    server.close();
    return socket.on('error', () => {});
  }

  #packInitramfs() {
    const tree = join(this.#folder, 'tree');
    cpSync(join(GUEST, 'tree'), tree, { recursive: true });
    cpSync(join(SOURCES, 'init.sh'), join(tree, 'init'));
    chmodSync(join(tree, 'init'), 0o755);
    execSync('find . | cpio --quiet -o -H newc > ../initramfs', { cwd: tree });
    return join(this.#folder, 'initramfs');
  }
}
