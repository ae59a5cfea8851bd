// Node keeps a module for ever, by its URL. So each version of a user's file gets a URL of its own.

/** The `BroadcastChannel` on which the hooks, from whichever thread, report the files that they read. */
export const READS_CHANNEL = 'standin:files-read'

export function withVersion(url: string, version: string): string {
  return `${url}?standin=${version}`
}

export function versionOf(url: string | undefined): string | undefined {
  return /\?standin=(\w+)$/.exec(url ?? '')?.[1]
}
