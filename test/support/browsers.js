import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

/** For each program: the setting that names it, where else to look, and its Debian packages. */
const PROGRAMS = {
  Chromium: {
    setting: 'CHROMIUM_PATH',
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    paths: ['/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'],
    packages: ['chromium'],
  },
  Firefox: {
    setting: 'FIREFOX_PATH',
    commands: ['firefox-esr', 'firefox'],
    paths: ['/Applications/Firefox.app/Contents/MacOS/firefox'],
    packages: ['firefox-esr'],
  },
  WebKitWebDriver: {
    setting: 'WEBKIT_DRIVER_PATH',
    commands: ['WebKitWebDriver'],
    packages: ['webkit2gtk-driver'],
  },
  curl: { setting: 'CURL_PATH', commands: ['curl'], packages: ['curl'] },
  Wine: {
    setting: 'WINE_PATH',
    commands: ['wine'],
    // The preloader reserves the addresses that Windows programs need. Without it, Linux now and
    // then puts a new process's heap there, and the program fails to start.
    packages: ['wine', 'wine64', 'wine64-preloader'],
  },
  Xvfb: { setting: 'XVFB_PATH', commands: ['Xvfb'], packages: ['xvfb'] },
}

function onPath(command) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, command))
    .find(existsSync)
}

function find(name) {
  const { setting, commands, paths = [] } = PROGRAMS[name]
  const chosen = process.env[setting]
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} is ${chosen}, which is no file.`)
  return chosen || commands.map(onPath).find(Boolean) || paths.find(existsSync)
}

/** The path of one of the programs above. */
export function pathOf(name) {
  const path = find(name)
  if (path) return path
  const { setting, packages } = PROGRAMS[name]
  throw new Error(
    `${name} was not found. Install it (on Debian: apt-get install ${packages.join(' ')}), or set ${setting} to its path.`,
  )
}

/** Installs those of the programs that are missing, where apt can. Throws if one still is. */
export function ensureInstalled(...names) {
  const packages = names.filter((name) => !find(name)).flatMap((name) => PROGRAMS[name].packages)
  if (packages.length > 0 && onPath('apt-get')) {
    console.log(`Installing ${packages.join(', ')} with apt-get.`)
    aptGet('update')
    aptGet('install', '--yes', '--no-install-recommends', ...packages)
  }
  names.forEach(pathOf)
}

function aptGet(...args) {
  // A machine that has just started may still be running apt itself.
  const options = ['-qq', '-o', 'DPkg::Lock::Timeout=300']
  const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', ...options, ...args]
  // Without a terminal, nobody could type a password.
  if (process.getuid() !== 0) command.unshift('sudo', ...(process.stdin.isTTY ? [] : ['-n']))
  spawnSync(command[0], command.slice(1), { stdio: 'inherit' })
}

/** A headless Chromium, as a playwright-core `Browser`. */
export function launchChromium({ args = [], ...options } = {}) {
  return chromium.launch({
    executablePath: pathOf('Chromium'),
    args: ['--disable-gpu', '--disable-quic', ...args],
    ...options,
  })
}
