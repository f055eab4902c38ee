import { expect, test } from 'vitest';
import { alertNotification } from '../../src/home-assistant/push/notification.ts';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { GRILL, house, PROBE_1 } from './support/house.ts';

async function switchTo(home, language) {
  Object.assign(home.core.config, { language, unit_system: { temperature: '°C' } });
  home.core.fire('core_config_updated');
  await home.until(() => expect(home.operations.home.facts.household).toMatchObject({ language, unit: 'C' }));
}

const RINGS = {
  en: [
    'Brisket: done',
    'It is at 94 °C. The target is 93 °C. Take it off the heat.',
    "I've taken it off",
    'Acknowledge',
    'Snooze 10 min',
  ],
  de: [
    'Brisket: fertig',
    'Aktuell sind es 94 °C. Das Ziel ist 93 °C. Nimm es von der Hitze.',
    'Ist heruntergenommen',
    'Bestätigen',
    '10 Min. schlummern',
  ],
  nl: [
    'Brisket: klaar',
    'Het is nu 94 °C. Het doel is 93 °C. Haal het van het vuur.',
    'Ik heb het eraf gehaald',
    'Bevestigen',
    '10 min uitstellen',
  ],
  fr: [
    'Brisket\u00a0: c’est prêt',
    'La température est de 94 °C. La cible est de 93 °C. Retirez du feu.',
    'C’est retiré du feu',
    'Acquitter',
    'Reporter de 10 min',
  ],
};

test.each(Object.entries(RINGS))(
  'a cook rings in %s, and its button answers',
  async (language, [title, message, ...buttons]) => {
    const home = await house({ broker: false });
    const { targets, presets, alerts } = home.operations;
    await switchTo(home, language);
    targets.set(PROBE_1, { ...presets.target('brisket'), label: 'Brisket' });
    await home.heat(94);
    const rung = () => home.core.pushes.filter((push) => push.title === title);
    await home.until(() => expect(rung()).toHaveLength(2));
    expect(rung()[0]).toMatchObject({ message, data: { actions: buttons.map((button) => ({ title: button })) } });
    await home.until(() =>
      expect(home.core.events.map(({ data }) => data)).toContainEqual(
        expect.objectContaining({ type: 'target_reached', title, message }),
      ),
    );

    home.core.press(rung()[0], buttons[1]);
    const reached = () => alerts.open().find(({ type }) => type === 'target_reached');
    await home.until(() => expect(reached().acknowledgedAt).toEqual(expect.any(Number)));
  },
);

test.each(LANGUAGES)(
  'Android channels keep their released names in %s, and so the sounds that users chose',
  (language) => {
    const channelOf = (severity, critical = false) =>
      alertNotification('id', severity, { title: '', message: '' }, { household: { language }, critical }).data.channel;
    expect([channelOf('urgent', true), channelOf('urgent'), channelOf('warning'), channelOf('info')]).toEqual([
      'alarm_stream',
      'Pitwatch alarms',
      'Pitwatch warnings',
      'Pitwatch updates',
    ]);
  },
);

test('a language changes the names of entities and presets, and no id, topic or state', async () => {
  const home = await house();
  const { targets, presets } = home.operations;
  targets.set(PROBE_1, presets.target('brisket'));
  const componentsOf = (group) => home.broker.json(`homeassistant/device/pitwatch/${group}/config`).components;
  const shown = [];
  for (const language of LANGUAGES) {
    await switchTo(home, language);
    const t = translatorFor({ language });
    await home.until(() => {
      expect(componentsOf('hub').cook.name).toBe(t('entity.hub.cook'));
      expect(componentsOf(GRILL).connection.name).toBe(t('entity.device.connection'));
      expect(componentsOf(GRILL).probe_1_rate.unit_of_measurement).toBe('°C/h');
    });
    await home.shows(GRILL, { probe_1_status: 'heating', connection: 'connected' });
    await home.shows('hub', { cook: 'ON', needs_attention: 'OFF' });
    const all = Object.values({ ...componentsOf('hub'), ...componentsOf(GRILL) });
    shown.push({
      name: componentsOf(GRILL).probe_1_target.name,
      rest: all.map(({ name, ...rest }) =>
        rest.platform === 'select' ? { ...rest, options: rest.options.length } : rest,
      ),
    });
  }
  expect(shown.slice(0, 4).map(({ name }) => name)).toEqual([
    'Probe 1 target',
    'Fühler 1 Ziel',
    'Sonde 1 doel',
    'Sonde 1 cible',
  ]);
  expect(shown[0].rest).toContainEqual(
    expect.objectContaining({ default_entity_id: 'number.igrill_v2_probe_1_target' }),
  );
  for (const { rest } of shown) expect(rest).toEqual(shown[0].rest);
});

test('a fault is told in German to its end', async () => {
  const home = await house({ broker: false });
  home.core.stop();
  const { homeAssistant } = home.operations.home;
  await home.until(() =>
    expect(translatorFor({ language: 'de' })(homeAssistant.current.text)).toMatch(
      /^Home Assistant ist nicht erreichbar: (Die )?Verbindung /,
    ),
  );
});
