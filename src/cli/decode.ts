import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { textOf } from '../common/errors.ts';
import { type Frame, FrameReader, frameSchema } from '../devices/frames.ts';
import { type Message, msg } from '../locales/message.ts';
import { t } from './language.ts';

/** Prints one JSON line for each frame. A bad line is named on standard error and does not stop the rest. */
export async function decode(input: Readable, output: Writable): Promise<void> {
  const reader = new FrameReader();
  let lineNumber = 0;
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    lineNumber += 1;
    // Trimming also takes off a byte-order mark.
    const text = line.trim();
    if (text === '') continue;
    const parsed = parse(text);
    if ('fault' in parsed) {
      process.stderr.write(`${t('cli.decode.badLine', { line: lineNumber, cause: parsed.fault })}\n`);
      process.exitCode = 1;
    } else if (!output.write(`${JSON.stringify(reader.read(parsed.frame))}\n`)) {
      await once(output, 'drain');
    }
  }
}

function parse(line: string): { frame: Frame } | { fault: Message } {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    return { fault: msg('cli.decode.notJson') };
  }
  const result = frameSchema.safeParse(json);
  if (result.success) return { frame: result.data };
  const faults = result.error.issues.map(({ path: [field], message }) =>
    field ? `${String(field)}: ${message}` : message,
  );
  return { fault: textOf(faults.join('; ')) };
}
