import type { Manifest } from './manifest.ts'

/** `msw init` as a command, with the runner that fetches it or the path that leads to it. */
const MSW_INIT =
  /(?<=^|[\s;&|("'])(?<!\b(?:run|echo) ["']?)(?:(pnpm|yarn) dlx |((?:\.\/)?node_modules\/\.bin\/))?msw(?:@\S+)?(?= +init\b)/g

export function rewriteScripts(manifest: Manifest): void {
  for (const name of manifest.keysOf(['scripts'])) {
    const script = manifest.get(['scripts', name])
    if (typeof script !== 'string') continue
    // Not dlx, which would fetch another copy where the project's own is meant.
    const rewritten = script.replace(MSW_INIT, (_, manager?: string, folder: string = '') =>
      manager ? `${manager} exec standin` : `${folder}standin`,
    )
    manifest.set(['scripts', name], rewritten)
  }
}
