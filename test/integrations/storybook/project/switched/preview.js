// A set-up for msw-storybook-addon 2 in which only the import has changed.
import { initialize, mswLoader } from 'standin/storybook'
import { answer } from '../stories/answer.js'

initialize({ onUnhandledRequest: 'error' })

export default {
  loaders: [mswLoader],
  parameters: { msw: { handlers: { answer: answer('from the preview') } } },
}
