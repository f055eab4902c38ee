import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { textOfIssue } from '../common/complaints.ts';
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
    const parsed = parse(text, lineNumber);
    if ('faults' in parsed) {
      for (const fault of parsed.faults) process.stderr.write(`${t(fault)}\n`);
      process.exitCode = 1;
    } else if (!output.write(`${JSON.stringify(reader.read(parsed.frame))}\n`)) {
      await once(output, 'drain');
    }
  }
}

function parse(text: string, line: number): { frame: Frame } | { faults: Message[] } {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return { faults: [msg('cli.decode.badLine', { line, cause: msg('cli.decode.notJson') })] };
  }
  const result = frameSchema.safeParse(json, { reportInput: true });
  if (result.success) return { frame: result.data };
  const faults = result.error.issues.map((issue) => {
    const [[field], cause] = [issue.path, textOfIssue(issue)];
    return field
      ? msg('cli.decode.badField', { line, field: String(field), cause })
      : msg('cli.decode.badLine', { line, cause });
  });
  return { faults };
}
