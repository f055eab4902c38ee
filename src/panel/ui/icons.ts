import { html, type TemplateResult } from 'lit';

const CIRCLE = 'M3 12a9 9 0 1 0 18 0a9 9 0 1 0-18 0';
const BELL = 'M5 17l1.5-2v-5a5.5 5.5 0 0 1 11 0v5l1.5 2zM10.5 20.5h3';

/** Strokes on a grid of 24. */
export const ICONS = {
  flame: 'M12.5 3c.5 4.5 6 6.5 6 11.5a6.5 6.5 0 0 1-13 0c0-2.5 1.2-4 2.7-5.2c.2 1.5.8 2.3 1.8 2.7c-.5-3.5.3-6.7 2.5-9z',
  history: 'M4 4v16h16M7.5 16c2-6 3.5-4.5 6-5s3-2.5 5.5-5',
  thermometer: 'M9.5 13.5v-8a2.5 2.5 0 0 1 5 0v8a4.3 4.3 0 1 1-5 0zM12 10v7',
  settings: 'M4 7h9M17 7h3M13 7a2 2 0 1 0 4 0a2 2 0 1 0-4 0M4 17h3M11 17h9M7 17a2 2 0 1 0 4 0a2 2 0 1 0-4 0',
  bluetooth: 'M7 7.5l10 9l-5 4.5v-18l5 4.5l-10 9',
  bell: BELL,
  bellOff: `${BELL}M3.5 3.5l17 17`,
  snooze: 'M4 11h7l-7 8h7M14 5h6l-6 7h6',
  check: 'M5 12.5l4.5 4.5l9.5-10',
  close: 'M6 6l12 12M18 6l-12 12',
  warning: 'M12 3.5l9.5 16.5h-19zM12 10v4M12 17v.01',
  info: `${CIRCLE}M12 11v5.5M12 7.7v.01`,
  off: `${CIRCLE}M8 12h8`,
  clock: `${CIRCLE}M12 7v5l3.5 2`,
  timer: 'M4.5 13.5a7.5 7.5 0 1 0 15 0a7.5 7.5 0 1 0-15 0M12 9.5v4M9.5 2.5h5',
  flag: 'M6 21v-17h12l-3 4.5l3 4.5h-12',
  rising: 'M6 17l11-10M9 7h8v8',
  falling: 'M6 7l11 10M9 17h8v-8',
  steady: 'M4 12h15M14 7l5 5l-5 5',
  back: 'M20 12h-15M11 6l-6 6l6 6',
  next: 'M9.5 6l6 6l-6 6',
  previous: 'M14.5 6l-6 6l6 6',
  up: 'M6 14.5l6-6l6 6',
  undo: 'M9 5l-5 5l5 5M4 10h10.5a4.5 4.5 0 0 1 0 9h-3.5',
  plus: 'M12 5v14M5 12h14',
  edit: 'M4 20l1-4.5l11-11l3.5 3.5l-11 11zM13.5 7l3.5 3.5',
  copy: 'M9 9h11v11h-11zM5 15h-1v-11h11v1',
  bin: 'M4.5 7h15M9.5 7v-3h5v3M6.5 7l1 13h9l1-13',
  download: 'M12 4v11M7.5 11l4.5 4.5l4.5-4.5M5 20h14',
  upload: 'M12 16v-11M7.5 9l4.5-4.5l4.5 4.5M5 20h14',
  again: 'M19.5 12a7.5 7.5 0 1 1-2.5-5.6M18 2.5v4.5h-4.5',
  layers: 'M12 4l9 5l-9 5l-9-5zM3 14.5l9 5l9-5',
  stop: 'M6.5 6.5h11v11h-11z',
  play: 'M8 5l11 7l-11 7z',
  pause: 'M8.5 5v14M15.5 5v14',
  wrapped:
    'M7 9.5a3 3 0 0 1 3-2.5h4a3 3 0 0 1 3 2.5l4.5-2v9l-4.5-2a3 3 0 0 1-3 2.5h-4a3 3 0 0 1-3-2.5l-4.5 2v-9zM7 9.5v5M17 9.5v5',
  drop: 'M12 3.5c3 4 6 7 6 11a6 6 0 0 1-12 0c0-4 3-7 6-11z',
  note: 'M4 5h16v11h-10l-4 4v-4h-2z',
  battery: 'M3 8h15.5v8h-15.5zM21 11v2M6 11v2M9 11v2',
  signal: 'M5 19v-2M9.5 19v-6M14 19v-10M18.5 19v-14',
  tank: 'M6 20v-8a4 4 0 0 1 4-4h4a4 4 0 0 1 4 4v8zM9.5 8v-4h5v4M6 14h12',
  plate: 'M3 18h18M5 15a7 7 0 0 1 14 0zM12 8v-2',
} as const;

export type IconName = keyof typeof ICONS;

export const icon = (name: IconName): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${ICONS[name]}></path></svg>`;
