/** The root of Home Assistant's page, when this one is framed by it. Reading it is not an official interface. */
export function hostRoot(): HTMLElement | null {
  try {
    return window.parent === window ? null : window.parent.document.documentElement;
  } catch {
    return null;
  }
}
