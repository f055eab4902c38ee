import { expect, test } from 'vitest';
import { MINUTE } from '../../src/common/clock.ts';
import { startTestApp } from '../support/app.ts';
import { restClient } from '../support/client.ts';

test.each(['gzip', 'br'])('replies and streamed downloads are the same when sent as %s', async (encoding) => {
  const { url, rest, clock, addIgrill } = await startTestApp();
  await addIgrill([20, 30, 40, 110]);
  const { cook } = (await rest.post('/api/v1/cook')).json;
  await clock.advance(30 * MINUTE);

  const compressing = restClient(url, { 'Accept-Encoding': encoding });
  for (const path of ['/api/v1/state', `/api/sessions/${cook.id}`, `/api/sessions/${cook.id}/export?format=csv`]) {
    const [plain, compressed] = [await rest.get(path), await compressing.get(path)];
    expect([plain.status, plain.headers.get('content-encoding')], path).toEqual([200, null]);
    expect(compressed.headers.get('content-encoding'), path).toBe(encoding);
    expect(compressed.text, path).toBe(plain.text);
  }
});
