import { BINARIES } from '../../devices/beacons/bthome-objects.ts';

/** `Temperature`, of `Temperature_1`. */
export const baseOf = (leaf: string): string => leaf.replace(/_\d+$/, '');

const EVENTS = new Set(['Button', 'Dimmer', 'DimmerSteps']);
const STATES = new Set([...BINARIES.values(), 'DoorClosed', 'Switch', 'Status']);

/** It tells of something that happened, so the same payload twice is news twice. */
export const isEvent = (leaf: string): boolean => EVENTS.has(baseOf(leaf));

/** It is on or off, as a door or a smoke alarm. */
export const isState = (leaf: string): boolean => STATES.has(baseOf(leaf));
