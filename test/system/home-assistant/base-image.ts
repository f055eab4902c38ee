import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cached, debootstrap } from './debian-tree.ts';
import { run } from './programs.ts';

const SUITE = 'trixie';
const NODE = `node-linux-${process.arch}@24`;
/** Thousands of files that each stage of a build would copy. */
const UNUSED = ['usr/share/doc', 'usr/share/locale', 'usr/share/man', 'usr/local/include/node/openssl'];

/** A tree laid out as the official slim Node image is: Debian, and under /usr/local Node 24, its headers and npm. */
export function nodeTree() {
  return cached('node-image', { SUITE, NODE, UNUSED }, async (tree) => {
    await debootstrap(SUITE, tree);
    const local = join(tree, 'usr/local');
    const download = join(tree, 'tmp/download');
    mkdirSync(download);
    await run('npm', ['install', '--prefix', download, '--ignore-scripts', '--no-audit', '--no-fund', NODE, 'npm@11']);
    const node = join(download, 'node_modules', NODE.split('@')[0]);
    for (const part of ['bin', 'include']) cpSync(join(node, part), join(local, part), { recursive: true });
    cpSync(join(download, 'node_modules/npm'), join(local, 'lib/node_modules/npm'), { recursive: true });
    symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(local, 'bin/npm'));
    rmSync(download, { recursive: true });
    for (const folder of UNUSED) rmSync(join(tree, folder), { recursive: true });
  });
}
