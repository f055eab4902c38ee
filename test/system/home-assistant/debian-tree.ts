import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { run } from './programs.ts';

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'pitwatch-tests');
export const CERTIFICATES = '/etc/ssl/certs/ca-certificates.crt';

/** A folder that `build` fills once for each `recipe`. One left half built is made again. */
export async function cached(name, recipe, build) {
  const digest = createHash('sha256').update(JSON.stringify(recipe)).digest('hex').slice(0, 8);
  const folder = join(CACHE, `${name}-${digest}`);
  if (!existsSync(`${folder}.done`)) {
    console.log(`Installing ${name} in ${folder}. This is done once and takes a minute or two.`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await build(folder);
    writeFileSync(`${folder}.done`, '');
  }
  return folder;
}

/** Installs a minimal Debian that trusts the certificates that this machine trusts. */
export async function debootstrap(suite, tree, packages = []) {
  const include = packages.length ? [`--include=${packages}`] : [];
  // An older debootstrap does not know newer suites by name, but all of them use one script.
  await run('debootstrap', ['--variant=minbase', ...include, suite, tree, '', '/usr/share/debootstrap/scripts/sid']);
  rmSync(join(tree, 'var/cache/apt/archives'), { recursive: true });
  mkdirSync(join(tree, 'var/cache/apt/archives/partial'), { recursive: true });
  mkdirSync(dirname(join(tree, CERTIFICATES)), { recursive: true });
  copyFileSync(CERTIFICATES, join(tree, CERTIFICATES));
}
