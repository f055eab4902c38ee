import * as z from 'zod';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { type Outlook, PHASES, SERVE_VERDICTS } from '../../cook/insight/outlook.ts';
import { stamp } from './common.ts';

export const outlookSchema = z.object({
  phase: z.enum(PHASES).describe('finishing follows a stall; resting begins once the food has peaked'),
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

export const outlookView = ({ finish, pull, serve, ...plain }: Outlook): OutlookJson => ({
  ...plain,
  finish: finish && {
    at: timestamp(finish.at),
    earliestAt: timestamp(finish.earliestAt),
    latestAt: timestamp(finish.latestAt),
    rough: finish.rough,
  },
  pull: pull && { celsius: pull.celsius, at: timestamp(pull.at) },
  serve: serve && { ...serve, readyAt: timestampOrNull(serve.readyAt) },
});
