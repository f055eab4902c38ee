export const view = (): unknown => null;
