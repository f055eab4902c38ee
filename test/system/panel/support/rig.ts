import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { VirtualClock } from '../../../../src/common/virtual-clock.ts';
import { StandInCore } from '../../../home-assistant/support/core.ts';
import { StandInSupervisor } from '../../../home-assistant/support/supervisor.ts';
import { START, startTestApp } from '../../../support/app.ts';
import { temporaryFolder } from '../../../support/folders.ts';
import { startIngress } from './ingress.ts';

const PATIENCE_MS = 60_000;
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
export const DESKTOP = { viewport: { width: 1280, height: 900 }, hasTouch: false };

let browser;

export function useBrowser() {
  beforeAll(async () => {
    const args = ['--host-resolver-rules=MAP homeassistant.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium', args });
  });
  afterAll(() => browser?.close());
}

/** Keeps moving by itself, since a page is only told of changes as time passes, and can still leap ahead. */
class RunningClock extends VirtualClock {
  #queue = Promise.resolve();
  #waiting = 0;

  constructor() {
    super(START);
    const timer = setInterval(() => this.#waiting === 0 && this.advance(125), 25);
    onTestFinished(() => clearInterval(timer));
  }

  advance(ms) {
    this.#waiting++;
    this.#queue = this.#queue.then(() => super.advance(ms)).finally(() => this.#waiting--);
    return this.#queue;
  }
}

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS });

export const startAlone = (flags = {}) => startTestApp(flags, { clock: new RunningClock() });

/** In a °C household with two phones. */
export async function startAsAddOn({ language = 'en' } = {}) {
  const [core, supervisor] = await Promise.all([new StandInCore().start(), new StandInSupervisor().start()]);
  core.config.unit_system.temperature = '°C';
  supervisor.core = core;
  onTestFinished(() => [core, supervisor].forEach((standIn) => void standIn.stop()));
  const flags = {
    supervisorUrl: supervisor.url,
    ingressPort: '0',
    ingressSource: '127.0.0.1',
    optionsFile: join(temporaryFolder(), 'none'),
  };
  const app = await startTestApp(flags, { env: { SUPERVISOR_TOKEN: supervisor.token }, clock: new RunningClock() });
  const ingress = await startIngress(app.ports.ingress, language);
  return { ...app, url: ingress.url, ingress, core, supervisor };
}

/** Opens the panel, in Home Assistant's frame if `url` leads to one. A script error or a blocked resource fails the test. */
export async function openPanel(url, { prepare = (_page) => {}, ...options } = {}) {
  const context = await browser.newContext({ ...PHONE, locale: 'en-GB', timezoneId: 'UTC', ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => new URL(request.url()).host !== new URL(url).host && faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await prepare(page);
  await page.goto(url);
  const frame = page.frames().at(-1);

  const named = (role) => (name) => frame.getByRole(role, { name, exact: typeof name === 'string' });
  const sheet = frame.locator('dialog[open]').last();
  return {
    page,
    frame,
    sheet,
    button: named('button'),
    link: named('link'),
    /** A button of the topmost sheet. */
    choose: (name) => sheet.getByRole('button', { name, exact: typeof name === 'string' }).click(),
    go: (view) => frame.getByRole('navigation').getByRole('link', { name: view }).click(),
    card: (name) => frame.getByRole('article').filter({ has: frame.getByRole('heading', { name }) }),
    sees: (text, within = frame.locator('body')) =>
      eventually(async () => (await within.innerText()).replace(/\s+/g, ' ')).toMatch(text),
    gone: (locator) => locator.waitFor({ state: 'hidden' }),
    /** The name and the text of the file that a link gives. */
    download: async (link) => {
      const [file] = await Promise.all([page.waitForEvent('download'), link.click()]);
      return { name: file.suggestedFilename(), text: (await (await file.createReadStream()).toArray()).join('') };
    },
  };
}
