import { answer, render } from '../stories/answer.js'
import preview from './preview.js'

const meta = preview.meta({ title: 'Hooks', render })
const mockAnswer = (msw, text) => msw.use(answer(text))

export const One = meta.story({ beforeEach: ({ msw }) => void mockAnswer(msw, 'one') })
export const Two = meta.story({ beforeEach: ({ msw }) => void mockAnswer(msw, 'two') })
