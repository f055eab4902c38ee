import { expect, test } from 'vitest';
import { runProgram } from '../support/program.ts';

test.each([
  [{ LANG: 'de_DE.UTF-8' }, /^Aufruf: pitwatch.*Optionen:.*Versionsnummer.*\(Standard:\s+39120\).*Hilfe.*Befehle:/s],
  [{ LANG: 'de_DE.UTF-8', LC_MESSAGES: 'nl_BE.UTF-8' }, /^Gebruik: pitwatch/],
  [{ LANG: 'de_DE.UTF-8', LC_MESSAGES: 'nl_BE.UTF-8', LC_ALL: 'fr_CA.UTF-8' }, /^Utilisation\s: pitwatch/],
  [{ LANG: 'de_DE.UTF-8', LC_ALL: 'C' }, /^Usage: pitwatch/],
  [{ LANG: 'fi_FI.UTF-8' }, /^Usage: pitwatch/],
])('the help follows %j', async (env, help) => {
  expect((await runProgram(['--help'], { env })).stdout).toMatch(help);
});

const GERMAN = { env: { LANG: 'de_DE.UTF-8' } };

// Most of these come from Commander, so they also fail when an upgrade changes its English.
test.each([
  [['--prot', '1'], 'Unbekannte Option „--prot“ (Meintest du --port?)'],
  [['--port'], 'Der Option „--port <value>“ fehlt ihr Wert'],
  [['import'], 'Das Argument „files“ fehlt'],
  [['replay', 'cook.csv'], 'Die Option „--target <celsius>“ fehlt'],
  [['doctor', 'now'], 'Zu viele Argumente für „doctor“. Siehe pitwatch doctor --help'],
  [['--port', 'achtzig'], '--port muss eine ganze Zahl von 0 bis 65535 sein, nicht „achtzig“'],
])('%j is refused in German', async (args, complaint) => {
  expect(await runProgram(args, GERMAN)).toMatchObject({ code: 1, stderr: `pitwatch: ${complaint}\n` });
});

test('doctor reports in French, in columns that fit its words', async () => {
  const env = { LANG: 'fr_FR.UTF-8', PITWATCH_PROT: '1' };
  const { stdout } = await runProgram(['doctor', '--radio', 'none', '--db-path', ':memory:'], { env });
  expect(stdout).toMatch(/^Avertissement\s: PITWATCH_PROT n’est pas un réglage/);
  expect(stdout).toMatch(/^Bluetooth {8}inactif {3}\S/m);
  expect(stdout).toMatch(/^Base de données {2}\S/m);
});
