import * as z from 'zod';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { OK, ok } from '../views/common.ts';
import { pitSchema, pitView } from '../views/food.ts';
import { newPitIn, pitEditIn, pitFrom } from './pit-inputs.ts';

const onePit = z.object({ pit: pitSchema });

/** The pits of the running cook. */
export function pitRoutes({ operations: { pits, presets } }: ApiContext): Route[] {
  return [
    route('post', '/api/v1/cook/pits', {
      summary: 'Add a pit. With no cook running one starts. It takes the place of a pit on the same probe',
      body: newPitIn,
      reply: onePit,
      handle: ({ body }) => ({ pit: pitView(pits.add(pitFrom(body, null, presets), body.probe)) }),
    }),
    route('patch', '/api/v1/cook/pits/{id}', {
      summary: 'Change a pit, or move it to another probe. What is left out stays',
      body: pitEditIn,
      reply: onePit,
      handle: ({ params, body }) => ({
        pit: pitView(pits.edit(params.id, pitFrom(body, pits.get(params.id), presets), body.probe)),
      }),
    }),
    route('delete', '/api/v1/cook/pits/{id}', {
      summary: 'Remove a pit. Its probe is not taken for one again in this cook',
      reply: ok,
      handle: ({ params }) => {
        pits.remove(params.id);
        return OK;
      },
    }),
  ];
}
