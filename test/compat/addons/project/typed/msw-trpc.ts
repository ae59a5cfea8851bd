import { initTRPC } from '@trpc/server'
import type { RequestHandler } from 'msw'
import { createTRPCMsw, httpLink } from 'msw-trpc'
import { z } from 'zod'

const { router, procedure } = initTRPC.create()

export const library = router({
  books: router({
    title: procedure.input(z.number()).query(() => 'real'),
    add: procedure.input(z.object({ title: z.string() })).mutation(() => ({ stored: 'real' })),
  }),
})

const mocks = createTRPCMsw<typeof library>({
  links: [httpLink({ url: 'https://library.test/trpc' })],
})

export const handlers: RequestHandler[] = [
  mocks.books.title.query(({ input }) => `Book ${input}`),
  mocks.books.add.mutation(({ input }) => ({ stored: input.title })),
]
