import { CONTROLS } from './styles/controls.ts'
import { FRAME } from './styles/frame.ts'
import { LISTS } from './styles/lists.ts'
import { PANES } from './styles/panes.ts'
import { THEME } from './styles/theme.ts'

export const STYLES: string = THEME + CONTROLS + FRAME + LISTS + PANES
