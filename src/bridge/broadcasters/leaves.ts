import { BINARIES } from '../../devices/beacons/bthome-objects.ts';

/** `Temperature`, of `Temperature_1`. */
export const baseOf = (leaf: string): string => leaf.replace(/_\d+$/, '');

const EVENTS = new Set(['Button', 'Dimmer', 'DimmerSteps']);
const STATES = new Set([...BINARIES.values(), 'DoorClosed', 'Switch', 'Status']);

/** As a button press: the same payload twice means two events. */
export const isEvent = (leaf: string): boolean => EVENTS.has(baseOf(leaf));

/** It is on or off, as a door or a smoke alarm. */
export const isState = (leaf: string): boolean => STATES.has(baseOf(leaf));
