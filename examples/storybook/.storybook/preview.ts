import type { Preview } from '@storybook/react-vite'
import { http, HttpResponse } from 'standin'
import { initialize } from 'standin/storybook'

// Optional. Without it, a request that no handler matches goes to the network with a warning.
initialize({ onUnhandledRequest: 'error' })

export default {
  tags: ['autodocs'],
  parameters: {
    mocks: {
      handlers: {
        reader: http.get('https://library.test/me', () => HttpResponse.json({ name: 'Ada' })),
        books: http.get('https://library.test/books', () => HttpResponse.json(['Emma', 'Ulysses'])),
      },
    },
  },
} satisfies Preview
