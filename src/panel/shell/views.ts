import type { StateJson } from '../../api/views/state.ts';
import type { MessageKey } from '../../locales/message.ts';
import { view as cookView } from '../cook/cook-view.ts';
import { withTexts } from '../core/language.ts';
import type { IconName } from '../ui/icons.ts';

/** `detail` is what follows the view's path in the address, as the id in `#/history/<id>`. */
export type Render = (detail: string | null) => unknown;

export interface View {
  readonly path: string;
  readonly title: MessageKey;
  readonly icon: IconName;
  load(): Promise<Render>;
  /** Whether it has a tab. By default it has. */
  offered?(state: StateJson): boolean;
}

export const COOK_VIEW: View = {
  path: '',
  title: 'panel.shell.cookTab',
  icon: 'flame',
  load: async () => cookView,
};

const later = (name: 'bridge' | 'devices' | 'history' | 'settings') => async (): Promise<Render> =>
  (await withTexts(import('./later-views.ts')))[name];

/** The tabs, in order. */
export const VIEWS: readonly View[] = [
  COOK_VIEW,
  {
    path: 'history',
    title: 'panel.common.history',
    icon: 'history',
    load: later('history'),
  },
  {
    path: 'devices',
    title: 'panel.common.devices',
    icon: 'thermometer',
    load: later('devices'),
  },
  {
    path: 'bridge',
    title: 'panel.common.bridge',
    icon: 'bluetooth',
    load: later('bridge'),
    offered: ({ health }) => health.bridge.state !== 'off',
  },
  {
    path: 'settings',
    title: 'panel.common.settings',
    icon: 'settings',
    load: later('settings'),
  },
];
