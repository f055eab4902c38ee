/** A probe is always a device and an index. */
export interface ProbeRef {
  readonly address: string;
  readonly probeIndex: number;
}

export const probeKey = ({ address, probeIndex }: ProbeRef): string => `${address}#${probeIndex}`;

export const sameProbe = (a: ProbeRef, b: { address: string | null; probeIndex: number | null }): boolean =>
  a.address === b.address && a.probeIndex === b.probeIndex;

/** Without the other fields of whatever names the probe. */
export const probeRef = ({ address, probeIndex }: ProbeRef): ProbeRef => ({ address, probeIndex });
