export type Obstacle = 'large-body' | 'compressed-body' | 'redacted-credential'

/** An answer that came, and cannot be recorded. The way out depends on who is recording. */
export class Unrecordable extends Error {
  readonly obstacle: Obstacle

  constructor(obstacle: Obstacle, message: string) {
    super(message)
    this.obstacle = obstacle
  }
}

/** In base64 it still leaves a file that can be read back. */
export const MAX_BODY_BYTES: number = 64 * 2 ** 20

export function checkBodySize(bytes: number): void {
  if (bytes <= MAX_BODY_BYTES) return
  throw new Unrecordable('large-body', `its body is over ${MAX_BODY_BYTES / 2 ** 20} MB`)
}
