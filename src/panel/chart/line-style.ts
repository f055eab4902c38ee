import { html, type TemplateResult } from 'lit';

/** On a grid of 12. A line has a shape as well as a colour, for those who cannot tell the colours apart. */
const SHAPES = [
  'M1 6a5 5 0 1 0 10 0a5 5 0 1 0-10 0',
  'M1.5 1.5h9v9h-9z',
  'M6 .5l6 10h-12z',
  'M6 0l6 6l-6 6l-6-6z',
  'M0 1.5h12l-6 10z',
  'M4 .5h4v3.5h3.5v4h-3.5v3.5h-4v-3.5h-3.5v-4h3.5z',
  'M1 1h10l-3.5 5l3.5 5h-10l3.5-5z',
];
/** As many as the style sheet has. It differs from the number of shapes, so 56 lines differ in colour or shape. */
const COLOURS = 8;

export const shapeOf = (lineStyle: number): string => SHAPES[lineStyle % SHAPES.length] ?? '';
export const colourName = (lineStyle: number): string => `--line-colour-${lineStyle % COLOURS}`;
export const colourClass = (lineStyle: number): string => `line-colour-${lineStyle % COLOURS}`;

export const marker = (lineStyle: number): TemplateResult =>
  html`<svg class="marker ${colourClass(lineStyle)}" viewBox="0 0 12 12" aria-hidden="true"><path d=${shapeOf(lineStyle)}></path></svg>`;
