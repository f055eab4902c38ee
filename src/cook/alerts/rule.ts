import type { Reading } from '../../fleet/types.ts';
import type { ENGLISH } from '../../locales/english.ts';
import type { Outlook } from '../forecast/outlook.ts';
import type { ProbeRef } from '../model/probe.ts';
import type { StepAction } from '../model/step.ts';
import type { Timer } from '../model/timer.ts';
import type { DeviceMemory } from '../progress/memory.ts';
import type { FoodScene, Moment, PitScene } from '../progress/scenes.ts';
import type { ProbeInUse } from '../signal/frozen.ts';

/** `urgent` should wake the cook, `warning` should be seen soon, and `info` asks for nothing. */
export const SEVERITIES = ['info', 'warning', 'urgent'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** A title and a body in the catalogue, under `alert.text`. */
export type WordingName = keyof typeof ENGLISH.alert.text;

/** What an alert's words and buttons are made from. It is stored as JSON, so its names are part of the file format. */
export interface Details {
  /** In place of the type's own. */
  readonly wording?: WordingName;
  /** In °C. */
  readonly low?: number;
  readonly high?: number;
  /** The step that the alert's button confirms. */
  readonly step?: { readonly id: string; readonly action: StepAction; readonly text: string | null };
  readonly minutes?: number;
  /** It stays in the timeline, although others of its type are pushed. */
  readonly quiet?: boolean;
}

/** The cause of an alert holds. */
export interface Finding extends Details {
  /** In place of the type's own. */
  readonly severity?: Severity;
  /** Tells one occasion from the next, as two steps of one food. An alert for another occasion replaces the open one. */
  readonly occasion?: string;
  /** Alerts with the same cause do not retell each other. */
  readonly cause?: string;
  /** How bad it is, in the unit of its type's `worseBy`. Left out while that cannot be told. */
  readonly level?: number | undefined;
  /** Which of a food's probes it is about. By default the first. */
  readonly probe?: ProbeRef;
  /** `high`: approaching the top of a range. */
  readonly subtype?: 'high';
  readonly celsius?: number | null;
  /** Of a battery or of propane. */
  readonly percent?: number | null;
}

/**
 * `passed`: the readings show that the cause is over. `irrelevant`: the user or the plan has made it so. `unknown`:
 * an open alert stays, and none is raised.
 */
export type Verdict = Finding | 'passed' | 'irrelevant' | 'unknown';

export interface Scenes {
  readonly food: FoodScene & {
    /** Only advice may ask for it. */
    outlook(): Outlook | null;
    readonly isFrozen: boolean;
  };
  readonly pit: PitScene;
  readonly device: Moment & {
    readonly address: string;
    readonly memory: DeviceMemory;
    /** Only while the reading that has just come is judged. */
    readonly reading: Reading | null;
    readonly missedSince: number | null;
    readonly graceMs: number;
    readonly probes: readonly ProbeInUse[];
    readonly isFrozen: boolean;
  };
  readonly timer: Moment & { readonly timer: Timer };
  readonly cook: Moment;
  /** A thermometer, whether or not a cook runs. */
  readonly thermometer: {
    readonly heat: 'cooking' | 'cold' | 'unknown';
    readonly celsius: number | null;
    readonly isWatched: boolean;
    /** The user has turned the reminder off for it, or has just ended a cook on it. */
    readonly isMuted: boolean;
  };
  readonly system: {
    /** The code of the database's health. */
    readonly storage: string;
    /** A cook that was ended from outside the panel with unfinished food, while it can be resumed. */
    readonly interruptedCookId: string | null;
  };
}

export type SubjectKind = keyof Scenes;

/** Every rule: one subject's scene in, a verdict out. */
export type Rule<Kind extends SubjectKind> = (scene: Scenes[Kind]) => Verdict;
export type Rules = { readonly [Kind in SubjectKind]?: Rule<Kind> };
