import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, cached, debootstrap } from './debian-tree.ts';
import { run } from './programs.ts';

const SUITE = 'trixie';
const NODE_VERSION = 24;
/** Thousands of files that each stage of a build would copy. */
const UNUSED = ['usr/share/doc', 'usr/share/locale', 'usr/share/man', 'usr/local/include/node/openssl'];

async function nodeFromCondaForge(tree) {
  const from = ['--override-channels', '--channel', 'conda-forge', '--root-prefix', join(CACHE, 'micromamba')];
  const to = ['--prefix', join(tree, 'usr/local'), '--relocate-prefix', '/usr/local', '--always-copy'];
  await run('micromamba', ['create', '--yes', ...from, ...to, `nodejs=${NODE_VERSION}`]);
}

/** A third party's copy of the official build, for machines with no micromamba. */
async function nodeFromNpm(tree) {
  const local = join(tree, 'usr/local');
  const download = join(tree, 'tmp/download');
  const name = `node-linux-${process.arch}`;
  const packages = [`${name}@${NODE_VERSION}`, 'npm@11'];
  mkdirSync(download);
  await run('npm', ['install', '--prefix', download, '--ignore-scripts', '--no-audit', '--no-fund', ...packages]);
  for (const part of ['bin', 'include']) {
    cpSync(join(download, 'node_modules', name, part), join(local, part), { recursive: true });
  }
  cpSync(join(download, 'node_modules/npm'), join(local, 'lib/node_modules/npm'), { recursive: true });
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(local, 'bin/npm'));
  rmSync(download, { recursive: true });
}

/** A tree laid out as the official slim Node image is: Debian, and under /usr/local Node 24, its headers and npm. */
export function nodeTree() {
  const installNode = spawnSync('micromamba', ['--version']).status === 0 ? nodeFromCondaForge : nodeFromNpm;
  return cached('node-image', { SUITE, NODE_VERSION, UNUSED, from: installNode.name }, async (tree) => {
    await debootstrap(SUITE, tree);
    rmSync(join(tree, 'usr/local'), { recursive: true });
    await installNode(tree);
    for (const folder of UNUSED) rmSync(join(tree, folder), { recursive: true, force: true });
  });
}
