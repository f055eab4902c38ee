import { expect, test } from 'vitest';
import { IGRILL } from '../../support/app.ts';
import { audit } from './support/audit.ts';
import { openPanel, PHONE, startAlone, useBrowser } from './support/rig.ts';

useBrowser();

const MARKUP = `<img src=x onerror="alert('🔥')">`;
const longName = (length) => `${MARKUP}${' Wonderful'.repeat(3)}`.padEnd(length, 'W');

/** Runs in the page: where on the screen a piece of an element's text is. */
function boxOf(element, piece) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (walker.nextNode() && !walker.currentNode.data.includes(piece));
  const range = document.createRange();
  range.setStart(walker.currentNode, walker.currentNode.data.indexOf(piece));
  range.setEnd(walker.currentNode, range.startOffset + piece.length);
  return range.getBoundingClientRect().toJSON();
}

test('the longest names stay text, and leave the verdict of an alarm and the buttons of a sheet in view', async () => {
  const app = await startAlone();
  await app.addIgrill([60]);
  const targets = [{ address: IGRILL, probeIndex: 1, value: 50, label: longName(1000) }];
  const { id } = (await app.rest.post('/api/v1/cook', { name: longName(200), targets })).json.cook;
  await app.rest.patch(`/api/v1/devices/${IGRILL}`, { customName: longName(200) });
  await app.rest.patch(`/api/v1/cooks/${id}`, { notes: longName(5000) });
  await app.rest.post(`/api/v1/cooks/${id}/events`, { kind: 'note', text: longName(1000) });
  await app.rest.post('/api/v1/presets', { name: MARKUP, value: 80 });
  const panel = await openPanel(app.url);
  const { frame, page, button, choose, sees, sheet } = panel;
  const showsAsText = async (part) => {
    await sees(MARKUP, frame.locator(part).first());
    expect(await frame.locator('img[src=x]').count()).toBe(0);
    await audit(panel);
  };
  const isInView = async (locator) => {
    const { y, height } = await locator.boundingBox();
    return y >= 0 && y + height <= PHONE.viewport.height;
  };

  await showsAsText('.legend');
  const alarms = frame.locator('.alarms');
  const { y, height } = await alarms.boundingBox();
  expect((await alarms.evaluate(boxOf, ': done')).bottom).toBeLessThan(y + height);
  expect(await isInView(frame.locator('.reading'))).toBe(true);
  await frame.locator('.cover').click();
  await button('Save').waitFor();
  expect(await isInView(button('Save'))).toBe(true);
  await choose('Other preset');
  await showsAsText('.tiles');
  await choose('Acknowledge');
  await choose('Close');
  await button(/^Delete "/).click();
  expect(await isInView(sheet.getByRole('button', { name: 'Cancel' }))).toBe(true);
  await page.keyboard.press('Escape');

  await button('End cook').click();
  await choose('End cook');
  for (const part of ['.statistics', '.notes']) await showsAsText(part);
  await panel.go('History');
  await showsAsText('.cooks');
  await panel.go('Devices');
  await showsAsText('.device');
});

test('a name that runs from right to left reorders none of the words and numbers beside it', async () => {
  const app = await startAlone();
  await app.addIgrill([60, 70]);
  const targets = [
    { address: IGRILL, probeIndex: 1, value: 93, label: 'חזה בקר' },
    { address: IGRILL, probeIndex: 2, value: 69, label: 'Pork \u202eloin' },
  ];
  const { id } = (await app.rest.post('/api/v1/cook', { targets })).json.cook;
  const { frame, button, sees, sheet } = await openPanel(app.url);
  const runsLeftToRight = async (locator, first, second) =>
    (await locator.evaluate(boxOf, first)).left < (await locator.evaluate(boxOf, second)).left;
  await sees(': done');
  expect(await runsLeftToRight(frame.locator('.alarms strong').first(), ':', 'done')).toBe(true);

  await app.rest.post('/api/v1/cook/end');
  await frame.goto(`${app.url}/#/history/${id}`);
  await button('Cook this again').click();
  expect(await runsLeftToRight(sheet.locator('.field > span').first(), 'בקר', '93')).toBe(true);
  expect(await runsLeftToRight(sheet.locator('.field > span').last(), '6', '9')).toBe(true);
});
