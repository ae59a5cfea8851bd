/** The little of an HTTP Archive that the panel reads. */
export interface Archive {
  readonly log: { readonly entries: readonly ArchiveEntry[] }
}

export interface ArchiveEntry {
  readonly request: ArchiveRequest
  /** Its status is 0 if none came. */
  readonly response: ArchiveMessage & { readonly status: number; readonly content: Content }
}

export interface ArchiveMessage {
  readonly headers: ReadonlyArray<{ readonly name: string; readonly value: string }>
}

export interface ArchiveRequest extends ArchiveMessage {
  readonly method: string
  readonly url: string
  readonly postData?: Content
}

export interface Content {
  readonly mimeType: string
  readonly text?: string
  /** Either is set if the text stands for bytes. */
  readonly encoding?: string
  readonly _encoding?: string
  /** In place of the text, for a multipart form. */
  readonly params?: readonly FormPart[]
  /** Set if the body was not kept, or only its start. */
  readonly comment?: string
}

export interface FormPart {
  readonly name: string
  readonly value?: string
  readonly fileName?: string
  readonly contentType?: string
  readonly _encoding?: string
}

/** Whether a credential was taken out of it. */
export function isRedacted(message: ArchiveMessage): boolean {
  return JSON.stringify(message).includes('REDACTED')
}
