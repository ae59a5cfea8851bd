import assert from 'node:assert/strict'
import { test } from 'node:test'
import * as project from './project/portable.js'

const { addon, composeStory, getWorker, http, HttpResponse, setProjectAnnotations } = project
const answer = (path) => http.get(`https://api.test/${path}`, () => HttpResponse.text(path))

test('portable stories are mocked in Node, over the preview’s handlers', async (t) => {
  setProjectAnnotations([addon, { parameters: { mocks: [answer('preview')] }, render() {} }])
  const story = composeStory({ parameters: { mocks: [answer('story')] } }, { title: 'Portable' })
  await story.load()
  t.after(getWorker().close)
  for (const path of ['story', 'preview']) {
    assert.equal(await (await fetch(`https://api.test/${path}`)).text(), path)
  }
})
