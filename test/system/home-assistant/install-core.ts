import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CERTIFICATES, cached, debootstrap } from './debian-tree.ts';
import { run } from './programs.ts';

const VERSION = '2026.12.2';
/** Core needs a newer Python than Debian's stable release has. */
const SUITE = 'forky';
const VENV = '/opt/core';
export const PYTHON = `${VENV}/bin/python`;

/** What the tests use, and what Core imports whether it is used or not. */
const INTEGRATIONS = [
  ...['frontend', 'mobile_app', 'mqtt', 'bluetooth', 'usb'],
  ...['camera', 'cloud', 'conversation', 'ffmpeg', 'hassio', 'infrared', 'radio_frequency', 'tts'],
];

/** Core imports these two voice libraries and calls them only for speech. They would need a compiler. */
const EMPTY_MODULES = { pymicro_vad: 'MicroVad', pyspeex_noise: 'AudioProcessor' };

/** Gives the root of a Debian tree with Home Assistant Core in it. */
export function installCore() {
  return cached('home-assistant', { VERSION, SUITE, INTEGRATIONS }, async (tree) => {
    await debootstrap(SUITE, tree, ['python3', 'tzdata']);
    await run('python3', ['-m', 'pip', 'install', '--target', join(tree, 'opt/uv'), 'uv']);
    const env = { ...process.env, SSL_CERT_FILE: CERTIFICATES, UV_PYTHON_DOWNLOADS: 'never', UV_NO_CACHE: '1' };
    const uv = (...args) => run('chroot', [tree, '/opt/uv/bin/uv', ...args], { env });
    await uv('venv', '--python', '/usr/bin/python3', VENV);
    await uv('pip', 'install', '--python', VENV, '--no-deps', `homeassistant==${VERSION}`);

    const packages = join(VENV, 'lib', readdirSync(join(tree, VENV, 'lib'))[0], 'site-packages');
    const requirements = INTEGRATIONS.flatMap((name) => {
      const manifest = join(tree, packages, 'homeassistant/components', name, 'manifest.json');
      return JSON.parse(readFileSync(manifest, 'utf8')).requirements ?? [];
    });
    const constraints = ['--constraint', join(packages, 'homeassistant/package_constraints.txt')];
    await uv('pip', 'install', '--python', VENV, ...constraints, `homeassistant==${VERSION}`, ...requirements);
    for (const [module, name] of Object.entries(EMPTY_MODULES)) {
      writeFileSync(join(tree, packages, `${module}.py`), `${name} = None\n`);
    }
  });
}
