import { BODIES, describe } from './values.js'

export async function runSocket(draw, url) {
  const log = []
  let socket
  function attempt(name, act) {
    const before = socket?.bufferedAmount
    try {
      act()
      log.push([name, socket.readyState, socket.bufferedAmount - (before ?? 0)])
    } catch (error) {
      log.push([name, error.name])
    }
  }
  const send = (data) => attempt('send', () => socket.send(data))
  function close() {
    attempt('close', () => socket.close(...draw.clientClosure))
    attempt('close again', () => socket.close(1000))
    send('too late')
  }
  function end() {
    log.push(['buffered', socket.bufferedAmount])
    if (draw.ending !== 'client') send('leave')
    if (draw.ending !== 'server') close()
  }

  attempt('new', () => (socket = new WebSocket(url.replace('http', 'ws'), draw.protocols)))
  if (!socket) return log
  if (draw.binaryType) socket.binaryType = draw.binaryType
  send('too early')
  const converses = draw.ending !== 'server at once'
  let awaited = draw.messages.length + Number(draw.greets)
  socket.onopen = () => {
    log.push(['open', socket.readyState, socket.protocol, socket.extensions, socket.binaryType])
    if (!converses) return
    for (const name of draw.messages) send(BODIES[name]())
    if (awaited === 0) end()
  }
  socket.onmessage = ({ data, origin }) => {
    log.push(describe(data).then((content) => ['message', content, origin]))
    if (converses && --awaited === 0) end()
  }
  socket.onerror = () => log.push(['error', socket.readyState])
  if (draw.ending === 'while connecting') close()

  const { code, reason, wasClean } = await new Promise((resolve) => (socket.onclose = resolve))
  log.push(['closed', socket.readyState, code, reason, wasClean])
  send('after the end')
  return Promise.all(log)
}
