/** `NaN` for anything but a decimal number. `Number` alone makes 0 of an empty text, and 60 of "0x3c". */
export const parseDecimal = (text: string): number => (/^[\d.e+-]+$/i.test(text.trim()) ? Number(text) : Number.NaN);
