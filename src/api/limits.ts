/** Set well above real use. docs/api.md lists them. */
export const LIMITS = {
  bodyBytes: 1024 * 1024,
  messageBytes: 4 * 1024 * 1024,
  nesting: 32,
  labelLength: 1000,
  notesLength: 100_000,
  sockets: 512,
  connections: 2048,
  /** What may wait for a client that has stopped reading. */
  unsentBytes: 1024 * 1024,
  commandsPerMinute: 300,
  pushTokensPerMinute: 10,
  failedSignInsPerMinute: 20,
  seriesPoints: 10_000,
} as const;
