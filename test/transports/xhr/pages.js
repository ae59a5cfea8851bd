// The same scripts, loaded into each kind of page. An emulator runs them in its own realm, as Jest does.
import { fileURLToPath } from 'node:url'
import { Window } from 'happy-dom'
import * as jsdom from 'jsdom'
import * as jsdom26 from 'jsdom26'
import { Rolldown } from 'tsdown'
import { launchChromium } from '../../support/browsers.js'

async function bundle(path, intro) {
  const build = await Rolldown.rolldown({ input: fileURLToPath(new URL(path, import.meta.url)) })
  const { output } = await build.generate({ format: 'iife', intro })
  return output[0].code
}

// The tests borrow what an emulator lacks. The library is given nothing.
const borrowed = { Response, ReadableStream, CompressionStream, TextEncoder, TextDecoder }
const borrow = Object.keys(borrowed)
  .map((name) => `const ${name} = globalThis.${name} ?? globalThis.borrowed.${name};`)
  .join('')
const scripts = `${await bundle('page/library.js')};${await bundle('page/main.js', borrow)}`

async function load(evaluate, close) {
  await evaluate(scripts)
  const run = async (...args) => JSON.parse(await evaluate(`runInPage(...${JSON.stringify(args)})`))
  return { run, close }
}

function emulate(window, close) {
  Object.assign(window, { process, borrowed })
  return load((code) => window.eval(code), close)
}

function openJsdom({ JSDOM, VirtualConsole }, url) {
  const options = { url, runScripts: 'outside-only', virtualConsole: new VirtualConsole() }
  const { window } = new JSDOM('', options)
  return emulate(window, () => window.close())
}

export const pages = {
  jsdom: (url) => openJsdom(jsdom, url),
  'jsdom 26': (url) => openJsdom(jsdom26, url),
  'happy-dom'(url) {
    const window = new Window({ url })
    return emulate(window, () => window.happyDOM.close())
  },
  async Chromium(url) {
    const browser = await launchChromium()
    const page = await browser.newPage()
    await page.goto(url)
    return load(
      (code) => page.evaluate(code),
      () => browser.close(),
    )
  },
}
