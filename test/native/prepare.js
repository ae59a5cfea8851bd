// Bundles the app with Metro and React Native's own configuration, as a release build for iOS.
import { cpSync, mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { getDefaultConfig, mergeConfig } from '@react-native/metro-config'
import Metro from 'metro'

const folder = import.meta.dirname
const installed = join(folder, 'node_modules', 'standin')

// A copy of what is published, so that Metro has to resolve it through its `exports`.
rmSync(installed, { recursive: true, force: true })
for (const name of ['package.json', 'dist']) {
  cpSync(join(folder, '..', '..', name), join(installed, name), { recursive: true })
}

mkdirSync(join(folder, '.cache'), { recursive: true })
const config = mergeConfig(getDefaultConfig(folder), {
  watchFolders: [folder],
  reporter: { update() {} },
  resolver: { useWatchman: false },
  serializer: { getModulesRunBeforeMainModule: () => [] },
})
await Metro.runBuild(config, {
  entry: 'app/index.js',
  out: join(folder, '.cache', 'app.js'),
  platform: 'ios',
  dev: false,
  minify: false,
})
