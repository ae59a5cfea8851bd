/** The little of an HTTP Archive that the panel reads. */
export interface Archive {
  readonly log: { readonly entries: readonly ArchiveEntry[] }
}

export interface ArchiveEntry {
  readonly request: { readonly method: string; readonly url: string; readonly postData?: Content }
  /** Its status is 0 if none came. */
  readonly response: { readonly status: number; readonly content: Content }
}

export interface Content {
  readonly mimeType: string
  readonly text?: string
  /** Either is set if the text stands for bytes. */
  readonly encoding?: string
  readonly _encoding?: string
}
