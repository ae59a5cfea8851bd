// Runs in the page: a chat on the real `useChat`, the real `openai`, and the panel.
import { useChat } from '@ai-sdk/react'
import { lastAssistantMessageIsCompleteWithToolCalls } from 'ai'
import OpenAI from 'openai'
import { createElement as h } from 'react'
import { createRoot } from 'react-dom/client'

function describe({ type, text, input, output, url }) {
  return `${type} ${text ?? url ?? JSON.stringify([input, output])}`
}

function Chat() {
  const chat = useChat({
    sendAutomaticallyWhen: lastAssistantMessageIsCompleteWithToolCalls,
    onToolCall({ toolCall: { toolName, toolCallId } }) {
      if (toolName === 'locate')
        void chat.addToolOutput({ tool: toolName, toolCallId, output: 'Oslo' })
    },
  })
  const parts = chat.messages.flatMap((it) => it.parts).filter(({ type }) => type !== 'step-start')
  return h(
    'main',
    {},
    h('button', { onClick: () => chat.sendMessage({ text: 'Weather?' }) }, 'Send'),
    h('button', { onClick: () => chat.stop() }, 'Stop'),
    h('output', {}, `${chat.status} ${chat.error?.message ?? ''}`),
    parts.map((part, key) => h('p', { key }, describe(part))),
  )
}

createRoot(document.body.appendChild(document.createElement('div'))).render(h(Chat))
globalThis.openai = new OpenAI({
  apiKey: 'made-up',
  baseURL: 'https://openai.test/v1',
  dangerouslyAllowBrowser: true,
})
