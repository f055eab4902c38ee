/** °C. Food this far from its target must not be called done. */
const SHORT = 3;

/** An alarm calls food done only if some has been. One that names a doubt, with "or" or a question, is honest. */
export function judgeWords(story, check) {
  const hasDoneFood = (second) =>
    story.plan.devices.some((device) => {
      const { core, piece } = story.truthOf(device, second);
      return core >= device.pieces[piece].target - SHORT;
    });
  const doneFrom = story.firstSecond(0, hasDoneFood);
  for (const { second, title } of story.alarms) {
    if (!/\bdone\b/.test(title) || /\bor\b|\?/.test(title)) continue;
    check('alarms that say "done"', 'false', second >= doneFrom, second, () => `"${title}", and it is not`);
  }
}
