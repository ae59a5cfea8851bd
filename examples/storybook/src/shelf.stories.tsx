import type { Meta, StoryObj } from '@storybook/react-vite'
import { delay, http, HttpResponse } from 'standin'
import { expect } from 'storybook/test'
import { Shelf } from './shelf.tsx'

const BOOKS = 'https://library.test/books'

export default { title: 'Shelf', component: Shelf } satisfies Meta<typeof Shelf>

/** The preview's handlers answer. */
export const Full: StoryObj = {}

/** A group takes the place of the preview's group of that name. */
export const Empty: StoryObj = {
  parameters: { mocks: { handlers: { books: http.get(BOOKS, () => HttpResponse.json([])) } } },
}

/** An array goes in front of the preview's handlers. */
export const Down: StoryObj = {
  parameters: { mocks: [http.get(BOOKS, () => new HttpResponse(null, { status: 503 }))] },
}

/** The request ends when you leave the story. */
export const Loading: StoryObj = {
  parameters: { mocks: [http.get(BOOKS, () => delay('infinite'))] },
}

/** The control changes what the library answers. */
export const Controlled: StoryObj<{ title: string }> = {
  args: { title: 'Beloved' },
  render: () => <Shelf />,
  parameters: {
    mocks: ({ title }: { title: string }) => [http.get(BOOKS, () => HttpResponse.json([title]))],
  },
}

export const Borrowing: StoryObj = {
  parameters: {
    mocks: [http.post('https://library.test/loans', () => new HttpResponse(null, { status: 201 }))],
  },
  async play({ canvas, userEvent, mocks }) {
    await canvas.findByText(/Ada has/, {}, { timeout: 20_000 })
    await userEvent.click(canvas.getByRole('button'))

    const { request } = await mocks.waitForRequest('POST /loans')
    await expect(await request.json()).toEqual({ title: 'Walden' })
    mocks.verify()
  },
}
