import type { FoodJson, Socket, StepJson } from '../core/names.ts';
import { t } from '../core/texts.ts';
import type { Fact } from '../ui/facts.ts';
import { lacksProbe, needsProbe, nextStep, STEP_ICONS, stepName, stepText } from './plans.ts';
import { outlookFacts, roughSpan, roughTime, silenceOf } from './probe-facts.ts';

/** `socket` is the probe that counts, if the food has one. */
export function statusOfFood(food: FoodJson, socket: Socket | undefined): Fact {
  const { phase, outlook } = food;
  if (phase === 'finished') return { icon: 'check', text: t(`panel.cook.probe.${phase}`) };
  if (lacksProbe(food)) return { icon: 'warning', text: t('panel.cook.food.noProbe'), tone: 'bad' };
  if (food.probe && !socket) return { icon: 'warning', text: t('panel.common.noSignal'), tone: 'bad' };
  if (socket?.probe.celsius === null) return silenceOf(socket, needsProbe(food));
  const status = socket?.probe.status;
  if (outlook?.phase === 'probe_out') return { icon: 'warning', text: t('panel.cook.probe.probe_out'), tone: 'bad' };
  if (status === 'low' || status === 'high')
    return { icon: 'warning', text: t(`panel.cook.probe.${status}`), tone: 'bad' };
  if (phase === 'done') return { icon: 'check', text: t(`panel.cook.probe.${phase}`), tone: 'good' };
  if (phase === 'resting' || phase === 'holding')
    return { icon: 'pause', text: t(`panel.cook.probe.${phase}`), tone: 'good' };
  if (status === 'approaching') return { icon: 'flag', text: t(`panel.cook.probe.${status}`), tone: 'warn' };
  return { icon: phase === 'stall' ? 'steady' : 'flame', text: t(`panel.cook.probe.${phase}`) };
}

const when = (at: string, now: number): string =>
  t('panel.cook.step.expected', { time: roughTime(at, now), left: roughSpan(Date.parse(at) - now) });

function stepFact(food: FoodJson, step: StepJson, now: number): Fact {
  const isUnderWay = step.action === 'rest' || step.action === 'hold';
  const icon = STEP_ICONS[step.action];
  if (step.dueAt !== null) {
    const values = { step: stepName(step) };
    const text = t(isUnderWay ? 'panel.cook.step.over' : 'panel.cook.step.now', values);
    return { icon, text, detail: t('panel.cook.step.since', { time: roughTime(step.dueAt, now) }), tone: 'warn' };
  }
  const at = food.next?.expectedAt;
  // The finish has a line of its own, with its range.
  const isForecast = step.action === 'pull' && step.minutes === null && food.outlook?.finish;
  const text = isUnderWay ? stepText(food, step) : t('panel.cook.step.next', { step: stepText(food, step) });
  return { icon, text, detail: at && !isForecast ? when(at, now) : undefined };
}

/** The next step and when it is expected, then the rest of the outlook. */
export function factsOfFood(food: FoodJson, serveAt: string | null, now: number): Fact[] {
  const [step, { outlook }] = [nextStep(food), food];
  const facts = step ? [stepFact(food, step, now)] : [];
  if (!outlook) return facts;
  const { holdsUntil } = outlook;
  if (holdsUntil && Date.parse(holdsUntil) > now) {
    const isShort = serveAt !== null && Date.parse(holdsUntil) < Date.parse(serveAt);
    const text = t('panel.cook.food.holdsUntil', { time: roughTime(holdsUntil, now) });
    facts.push({ icon: 'clock', text, ...(isShort && { tone: 'warn', detail: t('panel.cook.food.holdTooShort') }) });
  }
  // Held food is ready, so "on time" would only hide that it may not keep until then.
  const isReady = food.phase === 'holding' || food.phase === 'finished';
  return [...facts, ...outlookFacts(isReady ? { ...outlook, serve: null } : outlook, now)];
}
