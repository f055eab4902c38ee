import * as z from 'zod';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { type Outlook, PHASES, SERVE_VERDICTS } from '../../cook/forecast/outlook.ts';
import { stamp } from './common.ts';

export const outlookSchema = z.object({
  phase: z.enum(PHASES).describe('finishing follows a stall; resting and holding are off the heat'),
  ratePerHour: z.number().nullable().describe('°C an hour'),
  finish: z
    .object({
      at: stamp,
      earliestAt: stamp.describe('With latestAt, the 80 % range'),
      latestAt: stamp,
      rough: z.boolean().describe('The readings say little yet, so the time may still move a long way'),
    })
    .nullable()
    .describe('null once done or resting, and while the pit is too cool'),
  pitTooCool: z.boolean().describe('The pit has settled under the target, so the food will not get there'),
  pull: z
    .object({ celsius: z.number(), at: stamp })
    .nullable()
    .describe('When to take fast food off the heat so that it coasts to its target'),
  restPeakCelsius: z.number().nullable().describe('The highest temperature so far, once done or resting'),
  stepAt: stamp
    .nullable()
    .describe('When the next step that goes by temperature should fall due, unless it is the pull'),
  holdsUntil: stamp.nullable().describe('When a held food will have cooled to its limit'),
  serve: z
    .object({
      verdict: z.enum(SERVE_VERDICTS).describe('at_risk: the finish is in time, but the late end of its range is not'),
      restSeconds: z.number(),
      readyAt: stamp.nullable().describe('The finish and the rest'),
      spareSeconds: z.number().nullable().describe('Negative when late'),
    })
    .nullable()
    .describe('null unless the cook has a serveAt'),
});

export type OutlookJson = z.output<typeof outlookSchema>;

export const outlookView = ({ finish, pull, serve, stepAt, holdsUntil, ...plain }: Outlook): OutlookJson => ({
  ...plain,
  stepAt: timestampOrNull(stepAt),
  holdsUntil: timestampOrNull(holdsUntil),
  finish: finish && {
    at: timestamp(finish.at),
    earliestAt: timestamp(finish.earliestAt),
    latestAt: timestamp(finish.latestAt),
    rough: finish.rough,
  },
  pull: pull && { celsius: pull.celsius, at: timestamp(pull.at) },
  serve: serve && { ...serve, readyAt: timestampOrNull(serve.readyAt) },
});
