export const STEP_ACTIONS = ['wrap', 'unwrap', 'flip', 'sear', 'sauce', 'pull', 'rest', 'hold', 'custom'] as const;
export type StepAction = (typeof STEP_ACTIONS)[number];

/** One line of a plan. Its temperatures are in the unit of its food or preset, so 165 °F reads back as 165. */
export interface PlannedStep {
  readonly action: StepAction;
  /** It falls due at this temperature or after `minutes`, whichever is first. A rest and a hold end then. */
  readonly temperature: number | null;
  readonly minutes: number | null;
  /** The limit of a hold. */
  readonly above: number | null;
  /** What a custom step asks for. */
  readonly text: string | null;
  readonly wake: boolean;
}

export interface Step extends PlannedStep {
  readonly id: string;
  readonly dueAt: number | null;
  /** When the user said that it was done. */
  readonly doneAt: number | null;
  /** When a later step fell due while nobody had confirmed this one. */
  readonly skippedAt: number | null;
}

export const plannedStep = (action: StepAction, details: Partial<PlannedStep> = {}): PlannedStep => ({
  ...{ temperature: null, minutes: null, above: null, text: null, wake: true },
  ...details,
  action,
});

export const NOT_BEGUN = { dueAt: null, doneAt: null, skippedAt: null } as const;

export const isPending = ({ doneAt, skippedAt }: Step): boolean => doneAt === null && skippedAt === null;

/** Whether a step waits for the food to cool, as a rest after the pull does. All others wait for it to get hotter. */
export function waitsForCooling(step: PlannedStep, plan: readonly PlannedStep[]): boolean {
  const pull = plan.findIndex(({ action }) => action === 'pull');
  return step.action === 'rest' && pull >= 0 && pull < plan.indexOf(step);
}
