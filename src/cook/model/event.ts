import type { ProbeRef } from './probe.ts';

export const EVENT_KINDS = ['wrapped', 'spritzed', 'fuel', 'note'] as const;

/** Something that the user did, shown on the chart and the timeline. */
export interface TimelineEvent {
  readonly id: string;
  readonly at: number;
  readonly kind: (typeof EVENT_KINDS)[number];
  readonly text: string | null;
  /** `null` for the whole cook. */
  readonly probe: ProbeRef | null;
  /** The food that it was about, which stays when the probe goes into another. */
  readonly foodId: string | null;
}
