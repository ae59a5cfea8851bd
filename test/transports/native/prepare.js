// Bundles the apps with Metro and React Native's own configuration, as a release build for iOS.
import { cpSync, mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { getDefaultConfig, mergeConfig } from '@react-native/metro-config'
import Metro from 'metro'

const folder = import.meta.dirname
const installed = join(folder, 'node_modules', 'standin')

// A copy of what is published, so that Metro has to resolve it through its `exports`.
rmSync(installed, { recursive: true, force: true })
for (const name of ['package.json', 'dist']) {
  cpSync(join(folder, '..', '..', '..', name), join(installed, name), { recursive: true })
}

mkdirSync(join(folder, '.cache'), { recursive: true })
const config = mergeConfig(getDefaultConfig(folder), {
  watchFolders: [folder],
  reporter: { update() {} },
  resolver: {
    useWatchman: false,
    resolveRequest: (context, name, platform) =>
      name === 'expo-modules-core'
        ? { type: 'sourceFile', filePath: join(folder, 'app', 'expo-modules-core.js') }
        : context.resolveRequest(context, name, platform),
  },
  serializer: { getModulesRunBeforeMainModule: () => [] },
})
for (const [entry, bundle] of [
  ['app/index.js', 'app.js'],
  ['app/expo.js', 'expo.js'],
]) {
  const out = join(folder, '.cache', bundle)
  await Metro.runBuild(config, { entry, out, platform: 'ios', dev: false, minify: false })
}
