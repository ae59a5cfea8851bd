/** Whether a body of this content type is a stream that may never end. */
export function isEndless(contentType: string | null | undefined): boolean {
  return /event-stream|ndjson/.test(contentType ?? '')
}

/** Gives the status of the answer to a request that was sent again, and lets go of its body. */
export function statusOfRepeated(response: Response): number {
  // The journal keeps a body only if it is read, and an unread stream would stay open for good.
  const ending = isEndless(response.headers.get('content-type'))
    ? response.body?.cancel()
    : response.arrayBuffer()
  ending?.catch(() => {})
  return response.status
}
