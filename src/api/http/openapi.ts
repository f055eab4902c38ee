import * as z from 'zod';
import { REFUSAL_CODES } from '../../common/errors.ts';
import { VERSION } from '../../common/version.ts';
import { messageSchema } from '../views/message.ts';
import { type Route, route } from './route.ts';

const refusal = z.object({
  error: z.string(),
  code: z.enum([...REFUSAL_CODES, 'unauthorized', 'forbidden', 'internal']),
  field: z.string().optional(),
  text: messageSchema,
});

function schemaOf(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    // Later releases add fields to replies.
    override: ({ jsonSchema }) => {
      if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  return rest;
}

const json = (schema: object): object => ({ 'application/json': { schema } });

const FILE = { type: 'string', contentMediaType: 'application/octet-stream' };
const FILES = {
  'multipart/form-data': { schema: { type: 'object', properties: { file: { type: 'array', items: FILE } } } },
  'application/octet-stream': { schema: FILE },
};

function operationOf({ path, summary, query, body, takesFiles, reply, alsoCsv }: Route): object {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries((query && schemaOf(query, 'input').properties) ?? {}).map(([name, schema]) => ({
    name,
    in: 'query',
    schema,
  }));
  const csv = alsoCsv ? { 'text/csv': { schema: { type: 'string' } } } : {};
  return {
    summary,
    parameters: [...inPath, ...inQuery],
    ...(body && { requestBody: { content: json(schemaOf(body, 'input')) } }),
    ...(takesFiles && { requestBody: { required: true, content: FILES } }),
    ...(!path.startsWith('/api/') && { security: [] }),
    responses: {
      200: { description: 'Done', content: { ...json(schemaOf(reply, 'output')), ...csv } },
      default: { description: 'Refused; nothing was changed', content: json({ $ref: '#/components/schemas/Refusal' }) },
    },
  };
}

function openApiOf(routes: readonly Route[]): Record<string, unknown> {
  const paths: Record<string, object> = {};
  for (const route of routes) paths[route.path] = { ...paths[route.path], [route.method]: operationOf(route) };
  return {
    openapi: '3.1.0',
    info: { title: 'Pitwatch', version: VERSION, license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: '..' }],
    security: [{ token: [] }, {}],
    paths,
    components: {
      schemas: { Refusal: schemaOf(refusal, 'output') },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}

/** The routes, and one more that describes them all. */
export function withOpenApi(routes: readonly Route[]): Route[] {
  const all: Route[] = [
    ...routes,
    route('get', '/api/openapi.json', {
      summary: 'This description',
      reply: z.record(z.string(), z.unknown()),
      handle: () => openApiOf(all),
    }),
  ];
  return all;
}
