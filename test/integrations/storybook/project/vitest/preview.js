import { initialize } from 'standin/storybook'
import { answer } from '../stories/answer.js'

initialize({ onUnhandledRequest: 'error' })

export default { parameters: { mocks: [answer('from the preview')] } }
