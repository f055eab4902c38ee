/** 32 hex digits. */
export const newId = (): string => crypto.randomUUID().replaceAll('-', '');
