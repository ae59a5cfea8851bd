/**
 * Uses the standard class where it works. Node 22 has no `CloseEvent`, Node 20's `MessageEvent`
 * cannot be cancelled, and a DOM emulator may replace `Event` but not its subclasses.
 */
export function createEvent(
  Standard: (new (type: string, init: object) => Event) | undefined,
  type: string,
  cancelable: boolean,
  fields: object,
): Event {
  const standard = Standard && new Standard(type, { ...fields, cancelable })
  const works = standard instanceof Event && standard.cancelable === cancelable
  const event = works ? standard : new Event(type, { cancelable })
  for (const [name, value] of Object.entries(fields)) {
    if (Reflect.get(event, name) === value) continue
    Object.defineProperty(event, name, { value, enumerable: true })
  }
  return event
}
