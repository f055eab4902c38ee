// The views and sheets that the first load leaves out. They are one bundle, since a bundle each would cut the code that
// they share with the first load into many small files, which compress worse.
export { view as bridge } from '../bridge/bridge-view.ts';
export { view as devices } from '../devices/devices-view.ts';
export { view as history } from '../history/history-view.ts';
export { addFood, editFood, editPit, setUpProbe } from '../plan/sheets.ts';
export { addTimer, editTimer } from '../plan/timer-form.ts';
export { view as settings } from '../settings/settings-view.ts';
