import { answer, render } from '../stories/answer.js'
import preview from './preview.js'

const meta = preview.meta({
  title: 'Inline',
  render,
  parameters: { standin: { docsFrame: false } },
})

export const One = meta.story({ parameters: { mocks: [answer('one')] } })
export const Two = meta.story({ parameters: { mocks: [answer('two')] } })
