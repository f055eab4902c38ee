import { ADAPTER, type BluezDaemon } from './daemon.ts';
import { adapterNotFound, adapterOff, noAdapter } from './health.ts';

export interface Adapter {
  readonly path: string;
  /** As `hci0 (00:1A:7D:DA:71:13)`. */
  readonly label: string;
}

/** The adapter with this name or address, or else the first that is switched on. Throws a `Trouble`. */
export function chooseAdapter(daemon: BluezDaemon, wanted: string | undefined): Adapter {
  const adapters = daemon
    .list(ADAPTER)
    .map(([path, { Address = '', Powered }]) => {
      const name = path.slice(path.lastIndexOf('/') + 1);
      return { path, label: `${name} (${Address})`, names: [name, Address.toLowerCase()], powered: Powered };
    })
    .sort((a, b) => a.path.length - b.path.length || (a.path < b.path ? -1 : 1));
  if (adapters.length === 0) throw noAdapter();
  const spelling = wanted?.trim().toLowerCase().replaceAll('-', ':');
  const candidates = spelling ? adapters.filter(({ names }) => names.includes(spelling)) : adapters;
  const chosen = candidates.find(({ powered }) => powered) ?? candidates[0];
  if (!chosen) {
    const present = adapters.map(({ label }) => label);
    throw adapterNotFound(wanted ?? '', present);
  }
  if (!chosen.powered) throw adapterOff(chosen.label);
  return chosen;
}
