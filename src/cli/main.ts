#!/usr/bin/env node
import { Command, Option } from 'commander';
import { SetupError, textOf } from '../common/errors.ts';
import { VERSION } from '../common/version.ts';
import { type Message, msg } from '../locales/message.ts';
import { flag } from '../settings/kinds.ts';
import {
  type Definition,
  descriptionOf,
  flagName,
  SCHEMA,
  SETTING_NAMES,
  type SettingName,
} from '../settings/schema.ts';
import { loadSettings, type Settings } from '../settings/settings.ts';
import { helpHeading, usageError } from './commander-texts.ts';
import { keepHeapSmall } from './heap.ts';
import type { ImportFlags } from './import.ts';
import { t } from './language.ts';

// Each command is loaded only when it runs, so that serving carries none of the others.

function optionOf(name: SettingName): Option {
  const { kind, fallback }: Definition = SCHEMA[name];
  const description = descriptionOf(name);
  const value = fallback === false ? '' : String(fallback ?? '');
  return new Option(
    `${flagName(name)} ${kind === flag ? '[true|false]' : '<value>'}`,
    value === '' ? t(description) : t('cli.help.withDefault', { description, value }),
  );
}

function withSettings(command: Command, names: readonly SettingName[] = SETTING_NAMES): Command {
  for (const name of names) command.addOption(optionOf(name));
  return command;
}

const settingsOf = (command: Command): Settings => loadSettings(command.optsWithGlobals(), process.env);

const errorLine = (text: Message): string => `pitwatch: ${t(text).replaceAll('\n', ' ')}\n`;

const program = new Command('pitwatch')
  .description(t('cli.about'))
  .version(VERSION, undefined, t('cli.help.version'))
  .helpOption(undefined, t('cli.help.help'))
  .enablePositionalOptions()
  .configureHelp({ styleTitle: helpHeading })
  .configureOutput({ outputError: (text, write) => write(errorLine(usageError(text))) })
  .addHelpText('after', `\n${t('cli.help.variables')}`);

program
  .command('decode')
  .description(t('cli.decode.about'))
  .allowExcessArguments()
  .action(async (_options, { args: [file] }: Command) => {
    if (file !== undefined) throw new SetupError(msg('cli.decode.takesNoFile', { file }));
    await (await import('./decode.ts')).decode(process.stdin, process.stdout);
  });

withSettings(program.command('doctor'))
  .description(t('cli.doctor.about'))
  .action(async (_options, command: Command) => (await import('./doctor.ts')).doctor(settingsOf(command)));

withSettings(program.command('import'), ['dbPath'])
  .description(t('cli.import.about'))
  .argument('<files...>')
  .option('--unit <C|F>', t('cli.import.unit'))
  .option('--date-order <dmy|mdy>', t('cli.import.dateOrder'))
  .option('--time-zone <zone>', t('cli.import.timeZone'))
  .option('--date <YYYY-MM-DD>', t('cli.import.date'))
  .option('--group <auto|one|separate>', t('cli.import.group'))
  .option('--dry-run', t('cli.import.dryRun'))
  .option('--json', t('cli.import.json'))
  .action(async (files: string[], flags: ImportFlags, command: Command) =>
    (await import('./import.ts')).importFiles(files, flags, () => settingsOf(command).dbPath),
  );

program
  .command('replay')
  .description(t('cli.replay.about'))
  .argument('<file>', t('cli.replay.file'))
  .requiredOption('--target <celsius>', t('cli.replay.target'))
  .option('--unit <C|F>', t('cli.replay.unit'))
  .action(async (file: string, { target, unit }: { target: string; unit?: string }) =>
    (await import('./replay.ts')).replay(file, target, process.stdout, { unit }),
  );

withSettings(program)
  .allowExcessArguments()
  .action(async () => {
    const [word] = program.args;
    if (word !== undefined) throw new SetupError(msg('cli.usage.unknownCommand', { name: word }));
    keepHeapSmall();
    await (await import('./serve.ts')).serve(settingsOf(program), import.meta.dirname);
  });

// Node hides deprecation notices that come from node_modules, but in the bundle a library looks like our own code.
process.noDeprecation = true;
// Ignore EPIPE when the output is piped into a program that stops reading, such as `head`.
process.stdout.on('error', () => {});

await program.parseAsync().catch((error) => {
  process.stderr.write(errorLine(textOf(error)));
  process.exit(1);
});
