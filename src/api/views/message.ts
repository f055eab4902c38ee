import * as z from 'zod';
import type { Message } from '../../locales/message.ts';

/** Clients that show it look `key` up in the catalogue that the server was built with. */
export const messageSchema = z
  .object({ key: z.string(), values: z.record(z.string(), z.unknown()).optional() })
  .describe('A text of the message catalogue, and what fills its placeholders') as unknown as z.ZodType<Message>;
