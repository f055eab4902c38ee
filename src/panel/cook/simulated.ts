import { devicePath, memberPath, probePath, request } from '../core/api.ts';
import { live } from '../core/live.ts';
import { texts } from '../core/texts.ts';
import { confirmed } from '../ui/sheet.ts';

const t = texts({
  pit: ['Pit', 'Garraum'],
  question: ['Stop the simulated thermometer?', 'Simuliertes Thermometer stoppen?'],
  ends: ['Its cook ends, and is kept in the history.', 'Sein Garvorgang endet und bleibt im Verlauf.'],
  leaves: ['It is taken out of the cook.', 'Es wird aus dem Garvorgang genommen.'],
  stop: ['Stop', 'Stoppen'],
});

export async function startSimulated(): Promise<void> {
  const { deviceAddress: address } = await request<{ deviceAddress: string }>('POST', 'api/v1/simulate/start', {});
  // Its first probe heats like a pit, and at first is the only one. Unnamed, it would be taken for the food.
  await request('PATCH', probePath({ address, probeIndex: 1 }), { name: t('pit') });
}

/** The server keeps a stopped simulator as a device, which would look like a lost thermometer and alarm like one. */
export async function stopSimulated(): Promise<void> {
  const { address } = await request<{ address: string }>('GET', 'api/v1/simulate/status');
  const members = live.state?.devices.filter(({ inCook }) => inCook) ?? [];
  if (members.some((member) => member.address === address)) {
    const isAlone = members.length === 1;
    if (!(await confirmed(t('question'), t(isAlone ? 'ends' : 'leaves'), t('stop')))) return;
    if (isAlone) await request('POST', 'api/v1/cook/end');
    else await request('DELETE', memberPath(address));
  }
  await request('POST', 'api/v1/simulate/stop');
  await request('DELETE', devicePath(address));
}
