import { initialize, mswLoader } from 'msw-storybook-addon-2'
import { answer } from '../stories/answer.js'

initialize({ onUnhandledRequest: 'error' })

export default {
  loaders: [mswLoader],
  parameters: { msw: { handlers: { answer: answer('from the preview') } } },
}
