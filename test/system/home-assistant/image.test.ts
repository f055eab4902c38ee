import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { TestBroker } from '../../home-assistant/support/broker.ts';
import { freePort } from '../../home-assistant/support/ports.ts';
import { StandInSupervisor } from '../../home-assistant/support/supervisor.ts';
import { lastingFolder } from '../../support/folders.ts';
import { ROOT, runNode } from '../../support/program.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { nodeTree } from './base-image.ts';
import { CACHE, CERTIFICATES } from './debian-tree.ts';
import { Program, run } from './programs.ts';

const addOn = parse(readFileSync(join(ROOT, 'config.yaml'), 'utf8'));

const storage = lastingFolder();
const buildah = async (...args) => {
  const where = [
    '--root',
    join(storage.path, 'root'),
    '--runroot',
    join(storage.path, 'run'),
    '--storage-driver',
    'vfs',
  ];
  const env = { ...process.env, BUILDAH_ISOLATION: 'chroot' };
  return (await run('buildah', [...where, ...args], { env })).trim();
};

const BASE_ENVIRONMENT = [
  'PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin',
  `NODE_EXTRA_CA_CERTS=${CERTIFICATES}`,
  'npm_config_cache=/npm-cache',
  // No ready-built SQLite is fetched, so this takes the Dockerfile's slower way. Unoptimised, it compiles in seconds.
  'npm_config_build_from_source=true',
  'CFLAGS=-O0',
  'CXXFLAGS=-O0',
];

const program = new Program();
const supervisor = new StandInSupervisor();
let tree;
let image;

beforeAll(async () => {
  const base = await buildah('from', 'scratch');
  await buildah('copy', '--quiet', base, await nodeTree(), '/');
  await buildah('config', ...BASE_ENVIRONMENT.flatMap((variable) => ['--env', variable]), base);
  await buildah('commit', '--quiet', '--rm', base, 'localhost/node-base');

  const npmCache = join(CACHE, 'npm');
  mkdirSync(npmCache, { recursive: true });
  const options = ['--pull-never', '--build-arg', 'BUILD_FROM=localhost/node-base', '-v', `${npmCache}:/npm-cache`];
  await buildah('build', ...options, '--tag', 'localhost/pitwatch', ROOT);
  tree = await buildah('mount', await buildah('from', '--pull-never', 'localhost/pitwatch'));
  image = JSON.parse(await buildah('inspect', '--type', 'image', 'localhost/pitwatch')).OCIv1.config;
  await supervisor.start();
});

afterAll(async () => {
  await program.stop('SIGKILL');
  supervisor.stop();
  storage.remove();
});

const imageEnvironment = () => ({
  ...Object.fromEntries(image.Env.map((variable) => variable.split(/=(.*)/s, 2))),
  // conda-forge's Node finds its libraries by way of /proc, which a plain chroot lacks.
  LD_ORIGIN_PATH: '/usr/local/bin',
});
const inImage = (...command) => run('chroot', [tree, ...command], { env: imageEnvironment() });

test('the last stage has Node 24, and no Python, compiler or build tool', async () => {
  expect(await inImage('node', '--version')).toMatch(/^v24\./);
  const programs = ['usr/bin', 'usr/local/bin'].flatMap((folder) => readdirSync(join(tree, folder)));
  expect(programs).toContain('pitwatch');
  expect(programs.filter((name) => /^(python.*|gcc.*|g\+\+.*|cc|make)$/.test(name))).toEqual([]);
  expect(await inImage('pitwatch', '--version')).toContain(addOn.version);
});

test('starts as an add-on with no Bluetooth, broker or Core, serves /health, is backed up and exits 0', async () => {
  const port = await freePort();
  mkdirSync(join(tree, 'data'));
  program.launch('chroot', [tree, ...image.Entrypoint], {
    env: {
      ...imageEnvironment(),
      SUPERVISOR_TOKEN: supervisor.token,
      PITWATCH_SUPERVISOR_URL: supervisor.url,
      PITWATCH_BIND_ADDRESS: '127.0.0.1',
      PITWATCH_INGRESS_PORT: String(port),
      PITWATCH_INGRESS_SOURCE: '127.0.0.1',
    },
  });
  await program.ready(async () => expect((await fetch(`http://127.0.0.1:${port}/health`)).status).toBe(200));
  await program.ready(() => expect(supervisor.requests).toContain('GET /services/mqtt'));
  expect(await (await fetch(`http://127.0.0.1:${port}/`)).text()).toContain('Pitwatch');

  const marker = join(tree, 'data/pitwatch.db-hold');
  await inImage(...addOn.backup_pre.split(' '));
  expect(existsSync(marker)).toBe(true);
  await inImage(...addOn.backup_post.split(' '));
  expect(existsSync(marker)).toBe(false);

  expect(await program.stop()).toBe(0);
});

test("reaches a broker on Node 24, with no warning of Node's in the log", async () => {
  const broker = await new TestBroker().start();
  onTestFinished(() => broker.stop());
  const url = `mqtt://${broker.username}:${encodeURIComponent(broker.password)}@127.0.0.1:${broker.port}`;
  const flags = ['--port', '0', '--radio', 'none', '--db-path', ':memory:', '--mqtt-url', url];
  program.launch('chroot', [tree, ...image.Entrypoint, ...flags], { env: imageEnvironment() });
  await program.ready(() => expect(broker.retained.get('pitwatch/status')).toBe('online'));
  await program.stop();
  expect(program.output).not.toMatch(/^\(node:\d+\)/m);
});

test.skipIf(!hasShared)('passes the v2 conformance check on Node 24', async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const flags = ['--port', String(port), '--radio', 'none', '--db-path', '/conformance.db'];
  program.launch('chroot', [tree, ...image.Entrypoint, ...flags], { env: imageEnvironment() });
  await program.ready(async () => expect((await fetch(`${url}/health`)).status).toBe(200));
  const { stdout } = await runNode([sharedPath('compat/check-v2.mjs'), url]);
  expect(stdout).toMatch(/^\d{3,} passed, 0 failed\n$/);
});

test('the AppArmor profile compiles', async () => {
  const profile = join(ROOT, 'apparmor.txt');
  await run('apparmor_parser', ['--skip-kernel-load', '--skip-cache', profile]);
  expect((await run('apparmor_parser', ['--names', profile])).trim()).toBe(addOn.slug);
});
