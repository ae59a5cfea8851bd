export type Obstacle = 'large-body' | 'redacted-credential'

/** An answer that came, and cannot be recorded. The way out depends on who is recording. */
export class Unrecordable extends Error {
  readonly obstacle: Obstacle

  constructor(obstacle: Obstacle, message: string) {
    super(message)
    this.obstacle = obstacle
  }
}
