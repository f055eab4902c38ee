import { fork } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Clock, MINUTE } from '../common/clock.ts';
import { Refusal, textOf } from '../common/errors.ts';
import { msg } from '../locales/message.ts';
import type { Job, Outcome } from './import-reader.ts';
import { type ImportedCook, type ReadOptions, unreadable } from './imported.ts';
import { MAX_BYTES, tooLarge } from './limits.ts';
import { saveFiles } from './upload-files.ts';

const MAX_UPLOADS = 4;
const MAX_READ_MS = 10 * MINUTE;
const READER_HEAP_MB = 512;

/** Node cannot run the reader's TypeScript, so tests and tsx use the one in dist. */
const READER = join(import.meta.dirname, import.meta.filename.endsWith('.ts') ? '../../dist' : '', 'import-reader.js');

function readInChildProcess(job: Job, folder: string, clock: Clock, signal: AbortSignal): Promise<ImportedCook[]> {
  return new Promise((resolve, reject) => {
    const reader = fork(READER, {
      signal,
      execArgv: [`--max-old-space-size=${READER_HEAP_MB}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      // If the reader is killed, its temporary files are then removed with the upload's folder.
      env: { ...process.env, TMPDIR: folder },
    });
    const cancel = clock.after(MAX_READ_MS, () => reader.kill('SIGKILL'));
    let outcome: Outcome | undefined;
    reader.on('message', (message: Outcome) => {
      outcome = message;
    });
    reader.on('error', (error) => {
      cancel();
      reject(new Refusal('unavailable', msg('import.upload.notRead', { cause: textOf(error) })));
    });
    reader.on('close', () => {
      cancel();
      if (!outcome) reject(unreadable(msg('import.upload.exhausted')));
      else if ('cooks' in outcome) resolve(outcome.cooks);
      else if ('bug' in outcome) reject(new Error(outcome.bug));
      else reject(new Refusal(outcome.refusal.code, outcome.refusal.text));
    });
    reader.send(job);
  });
}

/** Keeps uploads on disk while they arrive, and has them read one after the other. */
export class Uploads {
  readonly #clock: Clock;
  #active = 0;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** No other upload is read until `use` has finished with the cooks of this one. */
  async take<T>(
    request: IncomingMessage,
    { fileName, options }: { fileName: string; options: ReadOptions },
    use: (cooks: ImportedCook[]) => Promise<T>,
  ): Promise<T> {
    if (Number(request.headers['content-length']) > MAX_BYTES) throw tooLarge();
    if (this.#active >= MAX_UPLOADS)
      throw new Refusal('rate_limited', msg('import.upload.busy', { count: MAX_UPLOADS }));
    this.#active++;
    const gone = new AbortController();
    const abort = (): void => gone.abort();
    const { socket } = request;
    socket.once('close', abort);
    let folder: string | undefined;
    try {
      const unsaved = (error: unknown): never => {
        throw error instanceof Refusal
          ? error
          : new Refusal('unavailable', msg('import.upload.notSaved', { cause: textOf(error) }));
      };
      const own = await mkdtemp(join(tmpdir(), 'pitwatch-upload-')).catch(unsaved);
      folder = own;
      const files = await saveFiles(request, own, fileName).catch(unsaved);
      const done = this.#queue.then(async () =>
        use(await readInChildProcess({ files, options }, own, this.#clock, gone.signal)),
      );
      this.#queue = done.then(
        () => {},
        () => {},
      );
      return await done;
    } finally {
      this.#active--;
      socket.off('close', abort);
      request.resume();
      if (folder) await rm(folder, { recursive: true, force: true });
    }
  }
}
