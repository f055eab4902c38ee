// Takes the pictures in docs/images from the demo: npm run build && npx tsx scripts/screenshots.ts
// Given a folder, it writes there instead every view, on a phone and a desktop, light and dark.
import { spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, type Page } from 'playwright-core';
import type { CookJson } from '../src/api/views/cook.ts';
import { StandInCore } from '../test/home-assistant/support/core.ts';

const SCREENS = { phone: { width: 390, height: 844 }, desktop: { width: 1280, height: 860 } };
const SCHEMES = ['light', 'dark'] as const;

const click = (page: Page, role: 'link' | 'button', name: RegExp): Promise<void> =>
  page.getByRole(role, { name }).first().click();

/** Each begins on the cook view. */
const VIEWS = {
  cook: async () => {},
  chart: (page) => page.locator('pw-cook-chart').evaluate((chart) => chart.scrollIntoView()),
  plan: async (page) => {
    await click(page, 'button', /^Brisket/);
    await page.locator('.steps').waitFor();
  },
  history: async (page) => {
    await click(page, 'link', /^History/);
    await page.locator('pw-sparkline path').first().waitFor();
  },
  'earlier-cook': async (page) => {
    await click(page, 'link', /^History/);
    await click(page, 'link', /^Roast chicken/);
    await page.locator('pw-cook-page canvas').waitFor();
  },
  devices: async (page) => {
    await click(page, 'link', /^Devices/);
    await page.locator('pw-devices h1').waitFor();
  },
  'air-sensor': async (page) => {
    await click(page, 'link', /^Garden/);
    await click(page, 'button', /^Download the log/);
    await click(page, 'button', /^Send/);
    await page.locator('dialog').waitFor({ state: 'detached' });
  },
  settings: async (page) => {
    await click(page, 'link', /^Settings/);
    await page.locator('pw-settings h1').waitFor();
  },
  // Last, since it lowers the wrap to raise the alarm.
  alarm: async (page) => {
    const { cook } = (await (await fetch(`${url}/api/v1/cook`)).json()) as { cook: CookJson };
    const [brisket] = cook.foods;
    const steps = brisket?.steps.map((step) => (step.action === 'wrap' ? { ...step, temperature: 74 } : step));
    await call('PATCH', `/api/v1/cook/foods/${brisket?.id}`, { steps });
    await page.getByRole('button', { name: 'Acknowledge' }).waitFor({ timeout: 120_000 });
  },
} satisfies Record<string, (page: Page) => Promise<void>>;

type Shot = [view: keyof typeof VIEWS, screen: keyof typeof SCREENS, scheme: (typeof SCHEMES)[number]];

const FOR_DOCS: Shot[] = [
  ['cook', 'desktop', 'light'],
  ['cook', 'phone', 'light'],
  ['plan', 'phone', 'light'],
  ['chart', 'phone', 'dark'],
  ['alarm', 'phone', 'dark'],
];
const ALL = Object.keys(VIEWS).flatMap((view) =>
  Object.keys(SCREENS).flatMap((screen) => SCHEMES.map((scheme) => [view, screen, scheme] as Shot)),
);

async function call(method: string, path: string, body: object): Promise<void> {
  const response = await fetch(url + path, { method, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
}

async function addressIn(output: NodeJS.ReadableStream): Promise<string> {
  for await (const line of createInterface(output)) {
    const [, address] = /is at (http:\S+)\//.exec(line) ?? [];
    if (address) return address;
  }
  throw new Error('The demo did not start. Run npm run build first');
}

// A stand-in for Home Assistant, so that the panel has a phone to name.
const core = await new StandInCore().start();
core.notify = ['mobile_app_pixel'];
core.config.unit_system.temperature = '°C';
const env = { PITWATCH_DB_PATH: ':memory:', PITWATCH_HA_URL: core.url, PITWATCH_HA_TOKEN: core.token };
const demo = spawn(process.execPath, ['dist/pitwatch.js', '--demo', '--port', '0'], { env });
process.on('exit', () => demo.kill());
const url = await addressIn(demo.stdout);
await call('PATCH', '/api/v1/preferences', { notifications: { critical: true } });

const [folder] = process.argv.slice(2);
if (folder) mkdirSync(folder, { recursive: true });
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
for (const [view, screen, colorScheme] of folder ? ALL : FOR_DOCS) {
  const deviceScaleFactor = screen === 'phone' && !folder ? 1.5 : 1;
  const page = await browser.newPage({ viewport: SCREENS[screen], colorScheme, deviceScaleFactor, locale: 'en-GB' });
  const curves = page.waitForResponse(/\/series/);
  await page.goto(url);
  await (await curves).finished();
  await page.getByText('Alarms go to').waitFor();
  await VIEWS[view](page);
  await page.mouse.move(0, 0);
  const path = join(folder ?? 'docs/images', `${view}-${screen}-${colorScheme}.png`);
  await page.screenshot({ path, animations: 'disabled' });
  await page.close();
  console.log(path);
}
await browser.close();
process.exit();
