import { Logs } from '../../src/common/log.ts';

/** Real loggers whose lines are kept instead of printed. */
export function capturedLogs() {
  const lines: string[] = [];
  return Object.assign(new Logs((line) => lines.push(line)), { lines });
}
