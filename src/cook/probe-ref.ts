/** A probe is always a device and an index. */
export interface ProbeRef {
  readonly address: string;
  readonly probeIndex: number;
}
