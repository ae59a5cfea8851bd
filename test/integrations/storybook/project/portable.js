// Imported by the tests, from here where these resolve.
export { composeStory, setProjectAnnotations } from 'storybook/preview-api'
export * as addon from 'standin/storybook/preview'
export { http, HttpResponse } from 'standin'
export { getWorker } from 'standin/storybook'
