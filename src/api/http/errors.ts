import type { RefusalCode } from '../../common/errors.ts';

const STATUSES: Partial<Record<RefusalCode, number>> = {
  session_not_found: 404,
  device_not_found: 404,
  timer_not_found: 404,
  alert_not_found: 404,
  not_found: 404,
  no_devices: 409,
  no_active_session: 409,
  session_active: 409,
  device_in_session: 409,
  probe_in_use: 409,
  timer_completed: 409,
  simulator_running: 409,
  too_large: 413,
  ambiguous_unit: 422,
  ambiguous_date_order: 422,
  unreadable_file: 422,
  rate_limited: 429,
  // Not 502 or 503, which ingress itself answers with when Pitwatch is down.
  device_failed: 424,
  unavailable: 424,
};

export const statusOf = (code: RefusalCode): number => STATUSES[code] ?? 400;
