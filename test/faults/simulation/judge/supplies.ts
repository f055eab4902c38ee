import { DEADLINES } from './deadlines.ts';

const SUPPLIES = [
  { name: 'battery', isLow: ({ battery }) => battery <= 15 },
  { name: 'propane', isLow: ({ propane }) => propane === 25 },
];

/** A battery or a tank that runs low under food is pushed, and is one alert however the scale flickers. */
export function judgeSupplies(story, check) {
  for (const { name, isLow } of SUPPLIES) {
    const isAbout = ({ title }) => title?.toLowerCase().includes(name);
    const low = story.plan.devices.filter(
      (device) => story.firstSecond(0, (at) => isLow(story.truthOf(device, at).shown)) < Infinity,
    );
    for (const device of low) {
      const isRead = story.mustBeRead(device);
      let seen = 0;
      const deadline = story.firstSecond(0, (second) => {
        const { shown, place, core, piece } = story.truthOf(device, second);
        const isCooking = place === 'pit' && core < device.pieces[piece].target - 1;
        seen = isLow(shown) && isCooking && isRead[second] && story.mustBeCaughtUp('push', second) ? seen + 1 : 0;
        return seen > DEADLINES.supplies;
      });
      if (deadline >= story.thriftyFrom) continue;
      check(
        'low supplies',
        'missed',
        story.phoneGot(0, deadline, isAbout),
        deadline,
        () => `low ${name} was not pushed`,
      );
    }
    const tags = new Set(
      story.record.seconds.flatMap(({ pushes }) => pushes.filter(isAbout).map(({ data }) => data.tag)),
    );
    if (tags.size === 0) continue;
    check('supplies told once', 'false', tags.size <= low.length, story.length, () => `low ${name} was told too often`);
  }
}
