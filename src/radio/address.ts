/** The form that the radio seam uses, from twelve hexadecimal digits. */
export const addressFromDigits = (digits: string): string => digits.toUpperCase().replace(/..(?=.)/g, '$&:');
