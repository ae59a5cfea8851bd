import { llm, type LlmReply } from 'standin/llm'

llm.chat(({ toolResults }) =>
  toolResults.length
    ? { text: 'It is 21 degrees.' }
    : { toolCalls: [{ name: 'weather', input: { city: 'Oslo' } }] },
)
llm.chat(['Hello', { error: 429 }, async ({ prompt }) => prompt], { baseUrl: '*', once: true })
llm.chat(() => ({ text: 'Cut', finishReason: 'length' }))

// @ts-expect-error
export const misspelt: LlmReply = { txt: 'Hello' }
// @ts-expect-error
llm.chat(() => 5)
// @ts-expect-error
llm.uiStream('/api/chat', 'Hello', { baseUrl: '*' })
