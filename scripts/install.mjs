// Installs the dependencies unless node_modules is already as new as the lock file.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modifiedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modifiedAt('node_modules/.package-lock.json') < modifiedAt('package-lock.json')) {
  console.log('Installing dependencies. SQLite may need a few minutes to compile.');
  execSync('npm ci --include=dev', { stdio: 'inherit', env: { JOBS: 'max', ...process.env } });
}
