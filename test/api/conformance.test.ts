import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders.ts';
import { runNode, serveProgram } from '../support/program.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

test.skipIf(!hasShared).each([
  ['without a token', []],
  ['with a token', ['--token', 'hickory & oak']],
])('the built program passes the v2 conformance check %s', { timeout: 150_000 }, async (_name, tokenArgs) => {
  const { url } = await serveProgram([], {
    PITWATCH_DB_PATH: join(temporaryFolder(), 'pitwatch.db'),
    IGRILL_SESSION_TOKEN: tokenArgs[1],
  });
  const { code, stdout } = await runNode([sharedPath('compat/check-v2.mjs'), url, ...tokenArgs]);
  expect(stdout).toMatch(/^\d{3,} passed, 0 failed\n$/);
  expect(code).toBe(0);
});
