import { answer, render } from './answer.js'

export default { title: 'Parameters', render }

export const Inherited = {}
export const List = { parameters: { msw: [answer('from a list')] } }
export const Group = { parameters: { msw: { handlers: { answer: answer('from a group') } } } }
