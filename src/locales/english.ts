import base from './en.json' with { type: 'json' };
import core from './parts/core.en.json' with { type: 'json' };
import devices from './parts/devices.en.json' with { type: 'json' };
import home from './parts/home.en.json' with { type: 'json' };
import panel from './parts/panel.en.json' with { type: 'json' };
import transfer from './parts/transfer.en.json' with { type: 'json' };

export const ENGLISH = { ...base, ...core, ...devices, ...home, ...panel, ...transfer };
