#!/usr/bin/env node
import { Command, Option } from 'commander';
import { messageOf } from '../common/errors.ts';
import { VERSION } from '../common/version.ts';
import { flag } from '../settings/kinds.ts';
import { type Definition, flagName, SCHEMA, SETTING_NAMES, type SettingName } from '../settings/schema.ts';
import { loadSettings, type Settings } from '../settings/settings.ts';
import { keepHeapSmall } from './heap.ts';
import type { ImportFlags } from './import.ts';

// Each command is loaded only when it runs, so that serving carries none of the others.

function optionOf(name: SettingName): Option {
  const { kind, fallback, description }: Definition = SCHEMA[name];
  const usual = String(fallback ?? '') === '' || fallback === false ? '' : ` (default: ${fallback})`;
  return new Option(`${flagName(name)} ${kind === flag ? '[true|false]' : '<value>'}`, description + usual);
}

function withSettings(command: Command, names: readonly SettingName[] = SETTING_NAMES): Command {
  for (const name of names) command.addOption(optionOf(name));
  return command;
}

const settingsOf = (command: Command): Settings => loadSettings(command.optsWithGlobals(), process.env);

const program = new Command('pitwatch')
  .description('Watches a barbecue cook. Without a command it serves the panel and the API.')
  .version(VERSION)
  .enablePositionalOptions()
  .configureOutput({
    outputError: (text, write) =>
      write(
        `pitwatch: ${text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' ')}\n`,
      ),
  })
  .addHelpText('after', '\nEach option is also a variable: --poll-interval is PITWATCH_POLL_INTERVAL.');

program
  .command('decode')
  .description('Read captured frames as JSON lines on standard input, and print what each one says')
  .allowExcessArguments()
  .action(async (_options, { args: [file] }: Command) => {
    if (file !== undefined) program.error(`decode reads standard input: pitwatch decode < ${file}`);
    await (await import('./decode.ts')).decode(process.stdin, process.stdout);
  });

withSettings(program.command('doctor'))
  .description('Check Bluetooth, the broker, Home Assistant and the database, and say how to mend each')
  .action(async (_options, command: Command) => (await import('./doctor.ts')).doctor(settingsOf(command)));

withSettings(program.command('import'), ['dbPath'])
  .description('Import cooks from the files of thermometer apps, from any table of temperatures, or from a database')
  .argument('<files...>')
  .option('--unit <C|F>', 'The unit of files that state none')
  .option('--date-order <dmy|mdy>', 'Whether the day or the month comes first, where a file does not show it')
  .option('--time-zone <zone>', "Of times that state none, as Europe/Berlin (default: this machine's)")
  .option('--date <YYYY-MM-DD>', 'The day of a log that holds no date')
  .option('--group <auto|one|separate>', 'Which tables form one cook (default: one-probe files that overlap in time)')
  .option('--dry-run', 'Show what would be imported, and open no database')
  .option('--json', 'Print the cooks as JSON')
  .action(async (files: string[], flags: ImportFlags, command: Command) =>
    (await import('./import.ts')).importFiles(files, flags, () => settingsOf(command).dbPath),
  );

program
  .command('replay')
  .description('Run a cook log through the alert and forecast code, and print what it would have said')
  .argument('<file>', 'A table of seconds,meat_c,…,pit_c, or any file that import reads')
  .requiredOption('--target <celsius>', 'The target of the first food probe, in °C')
  .option('--unit <C|F>', 'The unit of a file that states none')
  .action(async (file: string, { target, unit }: { target: string; unit?: string }) =>
    (await import('./replay.ts')).replay(file, target, process.stdout, { unit }),
  );

withSettings(program)
  .allowExcessArguments()
  .action(async () => {
    const [word] = program.args;
    if (word !== undefined) program.error(`there is no command "${word}". See pitwatch --help`);
    keepHeapSmall();
    await (await import('./serve.ts')).serve(settingsOf(program), import.meta.dirname);
  });

// Node spares users such notices about libraries, but cannot tell a bundled one from our own code.
process.noDeprecation = true;
// A reader that has gone away, as `head` does, is no fault.
process.stdout.on('error', () => {});

await program.parseAsync().catch((error) => {
  process.stderr.write(`pitwatch: ${messageOf(error).replaceAll('\n', ' ')}\n`);
  process.exit(1);
});
