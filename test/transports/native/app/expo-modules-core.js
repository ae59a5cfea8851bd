// Stands in for Expo's native fetch module, and keeps to its states on iOS. `host` is the test's network.
class NativeResponse {
  listeners = []
  received = []
  isStreaming = false
  hasEnded = false
  ended = new Promise((resolve) => (this.onEnd = resolve))

  addListener(type, listener) {
    this.listeners.push({ type, listener })
  }
  removeListener() {}
  removeAllListeners(type) {
    this.listeners = this.listeners.filter((it) => it.type !== type)
  }
  emit(type, payload) {
    for (const it of this.listeners) if (it.type === type) it.listener(payload)
  }

  async startStreaming() {
    const queued = Uint8Array.from(this.received.splice(0))
    if (this.hasEnded) return queued
    this.isStreaming = true
    if (queued.length > 0) this.emit('didReceiveResponseData', queued)
    return null
  }
  cancelStreaming() {
    this.isStreaming = false
  }
  async arrayBuffer() {
    await this.ended
    return Uint8Array.from(this.received).buffer
  }
  async text() {
    await this.ended
    return new TextDecoder().decode(Uint8Array.from(this.received))
  }

  onData(bytes) {
    if (this.isStreaming) this.emit('didReceiveResponseData', Uint8Array.from(bytes))
    else this.received = this.received.concat(Array.from(bytes))
  }
  onComplete() {
    this.hasEnded = true
    if (this.isStreaming) this.emit('didComplete')
    this.onEnd()
    this.emit('readyForJSFinalization')
  }
}

for (const name of ['_rawHeaders', 'status', 'statusText', 'url', 'redirected']) {
  Object.defineProperty(NativeResponse.prototype, name, {
    get() {
      return this.head[name]
    },
  })
}

class NativeRequest {
  constructor(response) {
    this.response = response
  }
  async start(url, init, body) {
    const { head, cancel } = host.request(url, init, body, this.response)
    this.cancel = cancel
    const fields = await head.catch(({ message }) => Promise.reject(new Error(message)))
    this.response.head = JSON.parse(fields)
  }
  cancel() {}
}

export const requireNativeModule = () => ({ NativeRequest, NativeResponse })
