export const CONTROL_PATH = '/__standin/'

/** Docks the panel in the page that loads it. */
export const PANEL_SCRIPT_PATH: string = `${CONTROL_PATH}panel.js`

export function isPanelPage({ pathname }: URL): boolean {
  return pathname === CONTROL_PATH || `${pathname}/` === CONTROL_PATH
}
