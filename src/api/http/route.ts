import type { IncomingMessage } from 'node:http';
import type * as z from 'zod';
import type { RefusalCode } from '../../common/errors.ts';

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

type ParameterNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParameterNames<Rest> : never;

export interface Call<Path = string, Query = unknown, Body = unknown> {
  readonly params: Readonly<Record<ParameterNames<Path>, string>>;
  readonly query: Query;
  readonly body: Body;
  /** The address that limits are counted by. */
  readonly client: string;
  /** Its body is still unread on a route that has no `body` schema. */
  readonly request: IncomingMessage;
}

/** A reply that is made piece by piece while it is sent. */
export class Streamed {
  readonly type: 'application/json' | 'text/csv';
  readonly pieces: Iterable<string>;
  /** Makes it a download. */
  readonly fileName: string | undefined;

  constructor(type: Streamed['type'], pieces: Iterable<string>, fileName?: string) {
    this.type = type;
    this.pieces = pieces;
    this.fileName = fileName;
  }
}

interface Declaration<Path, Query, Body, Reply> {
  readonly summary: string;
  readonly query?: z.ZodType<Query>;
  /** A request without a body counts as `{}`. */
  readonly body?: z.ZodType<Body>;
  /** In place of a body: `handle` reads files from the request itself. */
  readonly takesFiles?: boolean;
  readonly reply: z.ZodType<Reply>;
  /** The reply can be CSV instead. */
  readonly alsoCsv?: boolean;
  /** Where the original server answers a refusal with another status than we would. */
  status?(code: RefusalCode): number | undefined;
  handle(call: Call<Path, Query, Body>): NoInfer<Reply> | Streamed | Promise<NoInfer<Reply> | Streamed>;
}

/** One declaration checks the input, answers it and describes it in the OpenAPI file. */
export interface Route extends Declaration<string, unknown, unknown, unknown> {
  readonly method: Method;
  /** With parameters in braces. */
  readonly path: string;
}

export function route<Path extends string, Query, Body, Reply>(
  method: Method,
  path: Path,
  declaration: Declaration<Path, Query, Body, Reply>,
): Route {
  return { ...declaration, method, path } as Route;
}
