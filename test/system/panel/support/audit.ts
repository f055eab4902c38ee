import axe from 'axe-core';
import { expect } from 'vitest';

/** Runs in the page. A switch is touched by its label, and a probe's button by its card. */
function layoutFaults() {
  const root = [...document.querySelectorAll('dialog[open]')].at(-1) ?? document.body;
  const small = [...root.querySelectorAll('a, button, input, select, summary')].filter((control) => {
    const { width, height } = (control.closest('label, .probe') ?? control).getBoundingClientRect();
    return control.checkVisibility() && Math.min(width, height) < 43.5;
  });
  const wide = [document.documentElement, ...document.querySelectorAll('main, .sheet-body')].filter(
    ({ scrollWidth, clientWidth }) => scrollWidth > clientWidth,
  );
  return [
    ...small.map(({ outerHTML }) => `small: ${outerHTML.slice(0, 200)}`),
    ...wide.map(({ tagName }) => `scrolls sideways: ${tagName}`),
  ];
}

/** What is on show has no serious fault by axe, no control under 44 px and nothing that sticks out sideways. */
export async function audit({ frame }) {
  if (!(await frame.evaluate(() => 'axe' in window))) await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(
    "axe.run({ resultTypes: ['violations'], iframes: false, preload: false })",
  );
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  const faults = serious.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
  expect([...faults, ...(await frame.evaluate(layoutFaults))]).toEqual([]);
}
