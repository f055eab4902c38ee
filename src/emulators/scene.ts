/** What an emulated device's sensors feel right now. */
export interface Scene {
  /** °C by socket, first socket first. `null` or missing is an empty socket. */
  readonly probes: readonly (number | null)[];
  readonly ambient?: number;
  readonly battery?: number;
  readonly propane?: number;
}

export type SceneSource = () => Scene;
