import { answer, render } from '../stories/answer.js'

export default { title: 'Hooks', render }

export const BeforeEach = { beforeEach: ({ msw }) => msw.use(answer('from a hook')) }
