// Bundles the program and the panel into dist/. One file to read starts much faster than a thousand.
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';
import { languageFiles } from './language-files.mjs';

/** Longer than any run of the tests, which may be using the files of an earlier build. */
const KEEP_OLD_FILES_MS = process.argv.includes('--clean') ? 0 : 30 * 60_000;

const shared = { bundle: true, splitting: true, format: 'esm', write: false, chunkNames: '[name]-[hash]' };

const program = build({
  ...shared,
  // Node keeps the source in memory, at two bytes a character if one comment needs that. Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  legalComments: 'external',
  // The encryption for ESPHome looks for its WebAssembly in `__dirname`.
  entryPoints: {
    pitwatch: 'src/cli/main.ts',
    'import-reader': 'src/transfer/import-reader.ts',
    'noise-c': '@richardhopton/noise-c.wasm/src/noise-c.wasm',
  },
  loader: { '.wasm': 'copy' },
  define: { __dirname: 'import.meta.dirname' },
  outdir: 'dist',
  platform: 'node',
  target: 'node20.19',
  // Its default build finds its parts at run time, which a bundle cannot.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  // Native code, and what ws, mqtt and dbus-next use only if it happens to be there.
  external: ['better-sqlite3', '@abandonware/noble', 'bufferutil', 'utf-8-validate', 'usocket', 'x11'],
  banner: {
    js: "import { createRequire as createRequireHere } from 'node:module'; const require = createRequireHere(import.meta.url);",
  },
});

const panel = build({
  ...shared,
  entryPoints: ['main.ts', 'styles.css', 'index.html', 'icon.svg'].map((name) => `src/panel/${name}`),
  outdir: 'dist/panel',
  // The panel's language files are parsed by the build, which saves it 7 kB gzipped.
  alias: { '@formatjs/icu-messageformat-parser': '@formatjs/icu-messageformat-parser/no-parser.js' },
  loader: { '.html': 'copy', '.svg': 'copy' },
  target: ['chrome100', 'safari15.4', 'firefox110'],
  minify: true,
  charset: 'utf8',
});

const bundles = await Promise.all([program, panel]);
const files = [...bundles.flatMap(({ outputFiles }) => outputFiles), ...languageFiles()];
// The entry point goes last, so that a program that starts meanwhile finds all its parts.
files.sort((a, b) => Number(a.path.endsWith('pitwatch.js')) - Number(b.path.endsWith('pitwatch.js')));
for (const { path, contents } of files) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents, { mode: path.endsWith('pitwatch.js') ? 0o755 : 0o644 });
  renameSync(`${path}.${process.pid}`, path);
}

const current = new Set(files.map(({ path }) => path));
for (const name of readdirSync('dist', { recursive: true })) {
  const path = resolve('dist', name);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() && !current.has(path) && Date.now() - stats.mtimeMs >= KEEP_OLD_FILES_MS)
    rmSync(path, { force: true });
}
