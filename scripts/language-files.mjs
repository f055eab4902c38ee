// The message catalogue as it ships in dist/.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const FOLDER = 'src/locales';

function read(name) {
  const parts = readdirSync(`${FOLDER}/parts`).filter((part) => part.endsWith(`.${name}`));
  const paths = [name, ...parts.map((part) => `parts/${part}`)];
  return Object.assign({}, ...paths.map((path) => JSON.parse(readFileSync(`${FOLDER}/${path}`, 'utf8'))));
}

export function languageFiles() {
  const names = readdirSync(FOLDER).filter((name) => name.endsWith('.json'));
  return names.map((name) => ({ path: resolve('dist', name), contents: JSON.stringify(read(name)) }));
}
