import type { StateJson } from '../api/views/state.ts';

const { devices }: StateJson = await (await fetch('api/v1/state')).json();
document.body.textContent = devices
  .map(({ name, probes }) => `${name}: ${probes.map(({ celsius }) => celsius ?? '-')}`)
  .join('; ');
