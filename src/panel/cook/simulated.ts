import { devicePath, memberPath, probePath, request } from '../core/api.ts';
import { live } from '../core/live.ts';
import { t } from '../core/texts.ts';
import { confirmed } from '../ui/sheet.ts';

export async function startSimulated(): Promise<void> {
  const { deviceAddress: address } = await request<{ deviceAddress: string }>('POST', 'api/v1/simulate/start', {});
  // Its first probe heats like a pit, and at first is the only one. Unnamed, it would be taken for the food.
  await request('PATCH', probePath({ address, probeIndex: 1 }), { name: t('panel.common.pit') });
}

/** The server keeps a stopped simulator as a device, which would look like a lost thermometer and alarm like one. */
export async function stopSimulated(): Promise<void> {
  const { address } = await request<{ address: string }>('GET', 'api/v1/simulate/status');
  const members = live.state?.devices.filter(({ inCook }) => inCook) ?? [];
  if (members.some((member) => member.address === address)) {
    const isAlone = members.length === 1;
    if (
      !(await confirmed(
        t('panel.cook.simulator.question'),
        t(isAlone ? 'panel.cook.simulator.ends' : 'panel.cook.simulator.leaves'),
        t('panel.common.stop'),
      ))
    )
      return;
    if (isAlone) await request('POST', 'api/v1/cook/end?confirmed=true');
    else await request('DELETE', memberPath(address));
  }
  await request('POST', 'api/v1/simulate/stop');
  await request('DELETE', devicePath(address));
}
