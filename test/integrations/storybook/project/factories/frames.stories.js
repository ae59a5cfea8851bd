import { render } from '../stories/answer.js'
import preview from './preview.js'

const meta = preview.meta({ title: 'Frames' })

export const Tall = meta.story({
  parameters: { mocks: { scenario: 'outage' } },
  render: () => Object.assign(render(), { style: 'height: 400px' }),
})
