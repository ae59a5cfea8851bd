export const BODY_READERS = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as const

/** A request or response whose every read is made on a fresh copy. */
export function rereadable<Message extends Request | Response>(create: () => Message): Message {
  const members: PropertyDescriptorMap = {
    body: { get: () => create().body },
    clone: { value: () => rereadable(create) },
  }
  for (const name of BODY_READERS) members[name] = { value: async () => create()[name]() }
  return Object.defineProperties(create(), members)
}
