import { ownFile } from '../../transports/service-worker/worker-file.ts'
import { sourcePlacesTransform } from '../shared/source-places-transform.ts'

type StaticDir = string | { from: string; to: string }

/** Has Storybook serve the worker file, and copy it into a static build. */
export function staticDirs(others: readonly StaticDir[] = []): StaticDir[] {
  // A folder that holds nothing else, because Storybook's Vitest add-on cannot serve a single file.
  return [...others, { from: ownFile('public'), to: '/' }]
}

/** Has messages name the line of the source file at which a handler is declared. */
export function viteFinal<Config extends { plugins?: unknown[] }>(config: Config): Config {
  let resolved: { command: string; root: string }
  const plugin = {
    name: 'standin:source-places',
    configResolved: (final: typeof resolved): void => void (resolved = final),
    transform: sourcePlacesTransform(() => resolved),
  }
  return { ...config, plugins: [...(config.plugins ?? []), plugin] }
}
