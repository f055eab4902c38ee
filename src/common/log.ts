import { type Level, type Logger, pino } from 'pino';

export type Log = Pick<Logger, 'debug' | 'info' | 'warn' | 'error'>;

export const SUBSYSTEMS = ['ble', 'ws', 'session', 'alert', 'http', 'mqtt', 'ha', 'store', 'bridge'] as const;
export type Subsystem = (typeof SUBSYSTEMS)[number];
export type LogLevel = Exclude<Level, 'trace'>;

const LEVELS_BY_NAME = new Map<string, LogLevel>([
  ['debug', 'debug'],
  ['info', 'info'],
  ['warn', 'warn'],
  ['warning', 'warn'],
  ['error', 'error'],
  ['fatal', 'fatal'],
  ['critical', 'fatal'],
]);

export const parseLogLevel = (name: string): LogLevel | undefined => LEVELS_BY_NAME.get(name.toLowerCase());

interface Entry {
  time: number;
  level: string;
  subsystem?: string;
  msg: string;
  err?: { stack?: string };
}

function plainLine(json: string): string {
  const { time, level, subsystem = 'main', msg, err } = JSON.parse(json) as Entry;
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString();
  // Names come from users and from Bluetooth advertisements. A line break in one could forge a log line.
  const text = msg.replace(/\p{Cc}+/gu, ' ');
  const stack = err?.stack ? `\n${err.stack}` : '';
  return `${local.slice(0, 10)} ${local.slice(11, 19)} ${level.toUpperCase().padEnd(5)} ${subsystem}: ${text}${stack}\n`;
}

/** One logger a subsystem. Each follows the main level until it is given its own. */
export class Logs {
  readonly main: Logger;
  readonly #loggers = new Map<Subsystem, Logger>();
  readonly #ownLevels = new Map<Subsystem, LogLevel>();
  #quiet = false;

  constructor(write: (line: string) => void) {
    this.main = pino(
      { base: null, formatters: { level: (level) => ({ level }) } },
      { write: (json) => (!this.#quiet || json.includes('"level":"error"')) && write(plainLine(json)) },
    );
    for (const subsystem of SUBSYSTEMS) this.#loggers.set(subsystem, this.main.child({ subsystem }));
  }

  of(subsystem: Subsystem): Log {
    return this.#loggers.get(subsystem) ?? this.main;
  }

  /** `null` makes a subsystem follow the main level again. */
  setLevel(subsystem: Subsystem | 'main', level: LogLevel | null): void {
    if (subsystem === 'main') this.main.level = level ?? 'info';
    else if (level) this.#ownLevels.set(subsystem, level);
    else this.#ownLevels.delete(subsystem);
    for (const [name, logger] of this.#loggers) logger.level = this.#ownLevels.get(name) ?? this.main.level;
  }

  /** Only errors are printed while `work` runs. */
  async quietly(work: () => Promise<void>): Promise<void> {
    this.#quiet = true;
    await work().finally(() => {
      this.#quiet = false;
    });
  }

  levels(): Record<string, string> {
    const subsystems = [...this.#loggers].map(([name, logger]) => [name, logger.level]);
    return { main: this.main.level, ...Object.fromEntries(subsystems) };
  }
}
