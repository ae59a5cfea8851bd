import type { ServiceImpl } from '@connectrpc/connect'
import { fault } from 'standin'
import { setupServer } from 'standin/node'
import { rpc } from 'standin/rpc'
import { Library } from './.cache/library_pb.js'

declare const real: ServiceImpl<typeof Library>
const { getBook, read, write } = Library.method

setupServer(
  ...rpc.service(Library, real),
  ...rpc.service(Library, {
    getBook: ({ copyNumber }, { signal }) => ({
      copyNumber: copyNumber + 1n,
      title: signal.reason,
    }),
    read: () => [{ text: 'one' }],
    async *chat(lines) {
      for await (const { text } of lines) yield { text: text.toUpperCase() }
    },
  }),
  rpc.method(getBook, () => ({ place: { case: 'shelf', value: 'A' } }), { once: true }),
  rpc.method(read, () => fault('reset')),
)

// @ts-expect-error there is no such method
rpc.service(Library, { getBok: () => ({}) })
// @ts-expect-error a title is text
rpc.method(getBook, () => ({ title: 1 }))
// @ts-expect-error the request has no such field
rpc.method(getBook, ({ title }) => ({ title }))
// @ts-expect-error the method streams its replies
rpc.method(read, () => ({ text: 'one' }))
// @ts-expect-error the method takes a stream
rpc.method(write, ({ text }) => ({ text }))

const Loaded = await rpc.loadService('library.binpb', 'library.v1.Library')
rpc.service(Loaded, {
  getBook: ({ id }) => ({ id }),
  async *chat(lines) {
    for await (const { text } of lines) yield { text }
  },
})
