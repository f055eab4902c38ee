/** What an emulated device's sensors feel right now. */
export interface Scene {
  /** °C by socket, first socket first. `null` or missing is an empty socket. */
  readonly probes: readonly (number | null)[];
  readonly ambient?: number;
  readonly battery?: number;
  readonly propane?: number;
  /** Percent. */
  readonly humidity?: number;
  /** hPa. */
  readonly pressure?: number;
}

export type SceneSource = () => Scene;

/** What the first `count` sockets feel, with `null` for an empty one. */
export const socketsOf = ({ probes }: Scene, count: number): (number | null)[] =>
  Array.from({ length: count }, (_, position) => probes[position] ?? null);
