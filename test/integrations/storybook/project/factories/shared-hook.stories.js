import { answer, render } from '../stories/answer.js'
import preview from './preview.js'

const meta = preview.meta({
  title: 'SharedHook',
  render,
  beforeEach: ({ msw }) => void msw.use(answer('shared')),
})

export const One = meta.story({})
export const Two = meta.story({})
