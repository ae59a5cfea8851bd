import assert from 'node:assert/strict'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { serveFolder } from '../../../scripts/serve-folder.js'

const CLI = 'storybook/dist/bin/dispatcher.js'
/** The first page of a development server waits for Vite to bundle the dependencies. */
const PATIENCE_MILLISECONDS = 120_000

/** `storybook dev`, on a port that it finds free. */
export async function develop(project) {
  const args = ['dev', '--ci', '--no-version-updates', '--host', '127.0.0.1']
  const preload = `--import=${import.meta.resolve('./loopback-fetch.js')}`
  const server = project.start(CLI, args, {
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${preload}`,
  })
  const [, port] = await server.printed(/Local:\s+http:\S+:(\d+)\//)
  return { url: `http://127.0.0.1:${port}/`, close: server.stop }
}

/** `storybook build`, served under a path. */
export async function buildAndServe(project, { configDir = '.storybook', path = '/pull/7/' } = {}) {
  const out = mkdtempSync(join(tmpdir(), 'standin-storybook-'))
  const args = ['build', '--config-dir', configDir, '--output-dir', out]
  const { status, output } = await project.start(CLI, args).exited
  assert.equal(status, 0, output)
  const site = await serveFolder({ [path]: out })
  return {
    url: new URL(path, site.url).href,
    close() {
      site.close()
      rmSync(out, { recursive: true })
    },
  }
}

/** No host but loopback resolves, whatever Storybook's own pages ask for. */
export const LOOPBACK_ONLY = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']

/** Opens Storybook's preview, and drives it by the events that its sidebar and controls send. */
export async function openPreview(t, browser, { url }, id) {
  const page = await browser.newPage()
  t.after(() => page.close())
  page.setDefaultTimeout(PATIENCE_MILLISECONDS)
  const complaints = []
  page.on('console', (message) => {
    const isComplaint = /warning|error/.test(message.type()) && message.text().includes('[standin]')
    if (isComplaint) complaints.push(message.text())
  })
  await page.goto(`${url}iframe.html?id=${id}&viewMode=${viewModeOf(id)}`)

  /** Sends an event, and gives the status with which the story's next render finishes. */
  const render = (event, payload) =>
    page.evaluate(
      ([name, sent]) =>
        new Promise((resolve) => {
          const channel = __STORYBOOK_ADDONS_CHANNEL__
          channel.on('storyFinished', ({ storyId, status }) => {
            if (storyId === sent.storyId) resolve(status)
          })
          channel.on('docsRendered', resolve)
          channel.emit(name, sent)
        }),
      [event, payload],
    )
  return {
    page,
    complaints,
    shows: (text) => page.getByText(text, { exact: true }).first().waitFor(),
    frameOf: (storyId) => page.frameLocator(`#iframe--${storyId}`).first(),
    /** Storybook reloads the page if it is told to leave a story that is still rendering. */
    finished: () =>
      page.waitForFunction(
        () => globalThis.__STORYBOOK_PREVIEW__?.currentRender?.phase === 'finished',
      ),
    select: (storyId) => render('setCurrentStory', { storyId, viewMode: viewModeOf(storyId) }),
    setArgs: (storyId, updatedArgs) => render('updateStoryArgs', { storyId, updatedArgs }),
  }
}

function viewModeOf(id) {
  return id.endsWith('--docs') ? 'docs' : 'story'
}
