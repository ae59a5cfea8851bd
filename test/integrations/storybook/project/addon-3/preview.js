import { mswLoader } from 'msw-storybook-addon/csf3'
import { answer } from '../stories/answer.js'

export default {
  loaders: [mswLoader()],
  parameters: { msw: { handlers: { answer: answer('from the preview') } } },
}
