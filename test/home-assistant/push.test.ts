import { describe, expect, test, vi } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { needsAttention } from '../../src/cook/alerts/alert.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { house, PROBE_1 } from './support/house.ts';

const PHONES = ['mobile_app_iphone', 'mobile_app_pixel'];
const DONE = 'Brisket: done';

const titled = ({ core }, title, service) =>
  core.pushes.filter((push) => push.title === title && (!service || push.service === service));
const clearsOf = ({ core }, { data: { tag } }) =>
  core.pushes.filter(({ message, data }) => message === 'clear_notification' && data.tag === tag);
const servicesOf = (pushes) => pushes.map(({ service }) => service).sort();
const eventsOf = ({ core }, type) => core.events.filter(({ data }) => data.type === type);
const choose = ({ operations }, notifications) => operations.preferences.update({ notifications });

async function brisketOn(options = {}) {
  const home = await house({ broker: false, ...options });
  home.operations.targets.set(PROBE_1, home.operations.presets.target('brisket'));
  return home;
}

async function finish(home, count = 2) {
  await home.heat(94);
  await home.until(() => expect(titled(home, DONE)).toHaveLength(count));
  return titled(home, DONE)[0];
}

async function stopCore(home) {
  home.core.stop();
  await home.until(() => expect(home.operations.home.homeAssistant.current.code).toBe('unreachable'));
}

describe('an urgent alert', () => {
  test('goes to every phone, time-sensitive, in °F, with buttons and a link to the panel', async () => {
    const home = await brisketOn({ addOn: true });
    const push = await finish(home);
    expect(servicesOf(titled(home, DONE))).toEqual(PHONES);
    expect(push).toMatchObject({
      message: 'It is at 201.2 °F. The target is 200 °F. Take it off the heat.',
      data: {
        ...{ ttl: 0, priority: 'high', channel: 'Pitwatch alarms', push: { 'interruption-level': 'time-sensitive' } },
        ...{ url: '/app/a0d7b954_pitwatch', clickAction: '/app/a0d7b954_pitwatch' },
        actions: [{ title: "I've taken it off" }, { title: 'Acknowledge' }, { title: 'Snooze 10 min' }],
      },
    });
  });

  test('can sound through silent mode, while a lesser one stays quiet', async () => {
    const home = await brisketOn();
    choose(home, { critical: true });
    await home.heat(92);
    expect((await finish(home)).data).toMatchObject({ channel: 'alarm_stream', push: { sound: { critical: 1 } } });
    expect(titled(home, 'Brisket: nearly done')[0].data.push['interruption-level']).toBe('passive');
  });

  test("follows the household's unit and language", async () => {
    const home = await brisketOn();
    Object.assign(home.core.config, { language: 'de', unit_system: { temperature: '°C' } });
    home.core.fire('core_config_updated');
    await home.until(() => expect(home.operations.home.unit).toBe('C'));
    await home.heat(94);
    expect(titled(home, 'Brisket: fertig')[0].message).toBe(
      'Aktuell sind es 94 °C. Das Ziel ist 93,3 °C. Nimm es von der Hitze.',
    );
  });

  test('repeats with the latest temperature until a button acknowledges it, which clears every phone', async () => {
    const home = await brisketOn();
    const push = await finish(home);
    await home.heat(96, 11 * MINUTE);
    expect(titled(home, DONE, PHONES[0]).map(({ message }) => /[\d.]+/.exec(message)[0])).toEqual([
      '201.2',
      '204.8',
      '204.8',
    ]);
    home.core.press(push, 'Acknowledge');
    await home.pass(20 * MINUTE);
    expect(home.operations.alerts.open().filter(needsAttention)).toEqual([]);
    expect(servicesOf(clearsOf(home, push))).toEqual(PHONES);
    expect(titled(home, DONE)).toHaveLength(6);
  });

  test('is quiet while snoozed, and then rings again', async () => {
    const home = await brisketOn();
    const push = await finish(home);
    home.core.press(push, 'Snooze');
    await home.pass(9 * MINUTE);
    expect(clearsOf(home, push)).toHaveLength(2);
    expect(titled(home, DONE)).toHaveLength(2);
    await home.pass(2 * MINUTE);
    expect(titled(home, DONE)).toHaveLength(4);
  });

  test.each([
    ['acknowledged elsewhere', ({ alerts }) => alerts.acknowledge()],
    ['its cook is ended', ({ cook }) => cook.end()],
    ['its cook is discarded', ({ cook }) => cook.discard()],
  ])('is cleared once %s', async (_, act) => {
    const home = await brisketOn();
    const push = await finish(home);
    act(home.operations);
    await home.until(() => expect(servicesOf(clearsOf(home, push))).toEqual(PHONES));
  });

  test('tells of a lost thermometer by its food, and is cleared when that is back', async () => {
    const home = await brisketOn();
    home.switchOff();
    await home.pass(2 * MINUTE);
    const [push] = titled(home, 'iGrill_V2: signal lost');
    expect(push.message).toBe('No readings arrive, so nothing is watching Brisket.');
    home.switchOn();
    await home.pass(2 * MINUTE);
    expect(clearsOf(home, push)).toHaveLength(2);
  });

  test('is not answered by the buttons of other notifications', async () => {
    const home = await brisketOn();
    await finish(home);
    for (const action of ['OPEN_GARAGE', 'PITWATCH_ACKNOWLEDGE_0123', 'PITWATCH_ACKNOWLEDGE_', undefined, 7]) {
      home.core.fire('mobile_app_notification_action', { action });
    }
    await home.pass(SECOND);
    expect(home.operations.alerts.open().filter(needsAttention)).toHaveLength(1);
    expect(home.log()).not.toContain('ERROR');
  });
});

describe('recipients', () => {
  test('a chosen service that is no phone gets plain text, and no command to clear', async () => {
    const home = await brisketOn();
    choose(home, { services: ['telegram'] });
    await finish(home, 1);
    home.operations.alerts.acknowledge();
    await home.pass(MINUTE);
    expect(home.core.pushes).toEqual([{ service: 'telegram', title: DONE, message: expect.any(String) }]);
  });

  test('such a service gets no lone _ of a name, for which Telegram would drop the alarm', async () => {
    const home = await brisketOn();
    choose(home, { services: ['telegram'] });
    home.switchOff();
    await home.pass(2 * MINUTE);
    expect(home.core.pushes.map(({ title }) => title)).toEqual(['iGrill V2: signal lost']);
  });

  test('a chosen phone that is gone while another recipient stays is a problem, until the user chooses again', async () => {
    const home = await brisketOn();
    const { homeAssistant } = home.operations.home;
    choose(home, { services: ['mobile_app_old_name', 'persistent_notification'] });
    expect(homeAssistant.current).toMatchObject({
      code: 'recipient_gone',
      message: expect.stringContaining('old_name'),
    });
    choose(home, { services: [PHONES[0], 'persistent_notification'] });
    expect(homeAssistant.current.state).toBe('ok');
  });

  test('a fault in wording a push shows in the health, and does not silence the phone for good', async () => {
    const home = await brisketOn();
    await finish(home);
    const fault = vi.spyOn(home.operations.devices, 'find').mockImplementation(() => {
      throw new Error('a fault of ours');
    });
    await home.pass(6 * MINUTE);
    expect(home.operations.home.homeAssistant.current.code).toBe('push_failed');
    fault.mockRestore();
    await home.pass(MINUTE);
    expect(titled(home, DONE)).toHaveLength(4);
  });

  test('every phone is used again once the chosen one has been renamed', async () => {
    const home = await brisketOn();
    choose(home, { services: ['mobile_app_old_name'] });
    await finish(home);
    expect(servicesOf(titled(home, DONE))).toEqual(PHONES);
  });

  test('with no phone the health says so, and one that registers late still gets the alarm', async () => {
    const home = await brisketOn({ notify: [] });
    expect(home.operations.home.homeAssistant.current.code).toBe('no_phone');
    await home.heat(94);
    home.core.addNotifyService('mobile_app_late');
    await home.until(() => expect(servicesOf(titled(home, DONE))).toEqual(['mobile_app_late']));
    expect(home.operations.home.homeAssistant.current.state).toBe('ok');
  });

  test.each(['failing', 'hanging'])(
    'a %s phone delays no other, shows in the health and is tried again',
    async (how) => {
      const home = await brisketOn();
      home.core[how].add(PHONES[0]);
      await home.heat(94);
      expect(servicesOf(titled(home, DONE))).toEqual([PHONES[1]]);
      await home.pass(30 * SECOND);
      expect(home.operations.home.homeAssistant.current.code).toBe('push_failed');
      home.core[how].clear();
      await home.pass(MINUTE);
      expect(servicesOf(titled(home, DONE))).toEqual(PHONES);
      expect(home.operations.home.homeAssistant.current.state).toBe('ok');
    },
  );
});

describe('outages', () => {
  test('an alert raised while Home Assistant is down is pushed and fired once, across our own restart', async () => {
    const home = await brisketOn();
    await stopCore(home);
    await home.heat(94);
    await home.restart();
    expect(home.operations.home.unit).toBe('F');
    await home.core.start();
    await home.until(() => expect(eventsOf(home, 'target_reached')).toHaveLength(1));
    await home.pass(SECOND);

    await home.restart();
    await home.connected();
    await home.pass(MINUTE);
    expect(servicesOf(titled(home, DONE))).toEqual(PHONES);
    expect(eventsOf(home, 'target_reached')).toMatchObject([
      { type: 'pitwatch_alert', data: { title: DONE, label: 'Brisket', urgent: true, target: 200, unit: '°F' } },
    ]);
  });

  test('one that has passed by then is not sent', async () => {
    const home = await brisketOn();
    await stopCore(home);
    home.switchOff();
    await home.pass(2 * MINUTE);
    expect(home.operations.alerts.open()).toMatchObject([{ type: 'device_lost' }]);
    home.switchOn();
    await home.pass(2 * MINUTE);
    await home.core.start();
    await home.connected();
    await home.pass(MINUTE);
    expect([home.core.pushes, home.core.events]).toEqual([[], []]);
  });

  test('a phone is cleared of what was acknowledged meanwhile', async () => {
    const home = await brisketOn();
    const push = await finish(home);
    await home.pass(SECOND);
    await stopCore(home);
    home.operations.alerts.acknowledge();
    await home.restart();
    await home.core.start();
    await home.until(() => expect(clearsOf(home, push)).toHaveLength(2));
  });

  test('a connection that has died without closing is replaced, and the alarm gets through', async () => {
    const home = await brisketOn();
    home.core.frozen = true;
    await home.heat(94, MINUTE);
    expect(home.operations.home.homeAssistant.current.code).toBe('unreachable');
    home.core.frozen = false;
    await home.until(() => expect(titled(home, DONE)).toHaveLength(2), { stepMs: SECOND });
  });
});

test('an alarm that gets worse is fired as an event again, for the speaker', async () => {
  const home = await house({ broker: false });
  home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, mode: 'range', unit: 'C', low: 105, high: 140 });
  await home.heat(120, MINUTE);
  await home.heat(145, MINUTE);
  await home.until(() => expect(eventsOf(home, 'target_exceeded')).toHaveLength(1));
  home.operations.alerts.acknowledge();
  await home.heat(230, 5 * MINUTE);
  await home.until(() => expect(eventsOf(home, 'target_exceeded')).toHaveLength(2));
  expect(new Set(eventsOf(home, 'target_exceeded').map(({ data }) => data.alert_id)).size).toBe(1);
});

describe('the test alarm', () => {
  test('is as loud as a real one, and its button clears it', async () => {
    const home = await house({ broker: false });
    choose(home, { critical: true });
    expect(await home.operations.home.sendTestAlarm()).toEqual(PHONES);
    const [push] = titled(home, 'Pitwatch test alarm');
    expect(push.data.channel).toBe('alarm_stream');
    home.core.press(push, 'Acknowledge');
    await home.until(() => expect(clearsOf(home, push)).toHaveLength(2));
  });

  test('says why it reached nobody', async () => {
    const home = await house({ broker: false });
    home.core.failing = new Set(PHONES);
    await expect(home.operations.home.sendTestAlarm()).rejects.toThrow('mobile_app_iphone: not connected');
    choose(home, { services: [] });
    await expect(home.operations.home.sendTestAlarm()).rejects.toThrow('No phone');
    await stopCore(home);
    await expect(home.operations.home.sendTestAlarm()).rejects.toThrow('Cannot reach Home Assistant');
  });
});

test('progress is one quiet notification that is updated in place and goes with the cook', async () => {
  const home = await brisketOn();
  choose(home, { progress: true, services: [PHONES[1]] });
  await home.pass(SECOND);
  await home.heat(50, 21 * MINUTE);
  home.operations.cook.end({ inPanel: true });
  await home.pass(SECOND);
  const quiet = { tag: 'pitwatch-progress', alert_once: true, importance: 'low' };
  expect(home.core.pushes).toMatchObject([
    { message: 'Brisket: 68 °F → 200 °F\nProbe 4: 230 °F', data: quiet },
    { message: 'Brisket: 122 °F → 200 °F\nProbe 4: 230 °F', data: quiet },
    { message: 'clear_notification', data: { tag: quiet.tag } },
  ]);
});
