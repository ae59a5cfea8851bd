import { defineConfig, type Plugin } from 'vite'
import { standin } from '../../../src/entries/vite.ts'
import type { PluginHooks } from '../../../src/integrations/vite/vite-types.ts'

defineConfig({ plugins: [standin({ handlers: 'src/mocks.ts' })] })

export const asViteSeesThem = (hooks: PluginHooks): Plugin => hooks
