import { http, HttpResponse } from 'standin'
import { setupServer } from 'standin/node'
import h2 from 'node:http2'
const s = setupServer(http.get('*', () => HttpResponse.text('hi')))
s.listen()
const c = h2.connect('http://a.test')
console.log(
  new Set(
    await Promise.all(
      Array.from({ length: 30 }, async (_, i) => {
        for (let k = 0; k < i; k++) await new Promise(setImmediate)
        const ev = []
        const r = c.request({ ':path': '/' }, { endStream: true })
        const e = r.emit
        r.emit = function (n, ...a) {
          ev.push(n + this.rstCode + '/' + this.readableLength)
          return e.call(this, n, ...a)
        }
        await new Promise((x) => r.on('response', x))
        try {
          for await (const _ of r);
        } catch (e) {
          ev.push(e.message)
        }
        return String(ev)
      }),
    ),
  ),
)
s.close()
