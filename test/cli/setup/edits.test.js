// The shapes are those that each tool's starter writes, and that its guide shows.
import assert from 'node:assert/strict'
import { describe, it } from 'node:test'
import { manifest, PLUGIN, setUp, versionsOf } from './cli.js'

const IMPORT = "import { standin } from 'standin/vite'"
const NEXT = "{ handlers: 'mocks/handlers.js', devtools: true }"
const doubled = (code) => code.replaceAll("'", '"')

/** The name of the case, the packages, the file, and its text with «what is added». */
const EDITS = [
  [
    'create-vite',
    'vite',
    'vite.config.ts',
    `import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'«
${IMPORT}»

// https://vite.dev/config/
export default defineConfig({
  plugins: [react()«, ${PLUGIN}»],
})
`,
  ],
  [
    'a function of the mode',
    'vite',
    'vite.config.ts',
    `import { defineConfig, loadEnv } from 'vite' // why«
${IMPORT}»
export default defineConfig(async ({ mode }): Promise<UserConfig> => {
    const env = loadEnv(mode, '.')
    const config = {
        define: { plugins: /[}]/.source + \`\${env.A}]\` },
        plugins: [
            one(),
            two()«,» // the last«
            ${PLUGIN}»
        ].filter(Boolean),
    } satisfies UserConfig
    return config
})
`,
  ],
  [
    'an arrow with an object',
    'vite',
    'vite.config.js',
    `«${IMPORT}

»export default ({ command }) => ({ base: '/'«, plugins: [${PLUGIN}]» })`,
  ],
  [
    'CommonJS',
    'vite',
    'vite.config.cjs',
    `'use strict';
const { defineConfig } = require('vite');«
const { standin } = require('standin/vite');»

module.exports = defineConfig({ 'plugins': [«${PLUGIN}»] });
`,
  ],
  [
    'another root',
    'vite',
    'vite.config.js',
    `«${IMPORT}

»export default { root: './src/client'«, plugins: [${PLUGIN.replace('mocks', '../../mocks')}]» }`,
  ],
  [
    'SvelteKit with projects',
    '@sveltejs/kit vite vitest',
    'vite.config.ts',
    `import { sveltekit } from '@sveltejs/kit/vite';
import { defineConfig } from 'vitest/config';«
${IMPORT};»

export default defineConfig({
\tplugins: [sveltekit()«, ${PLUGIN}»],
\ttest: {
\t\tprojects: [
\t\t\t{
\t\t\t\textends: './vite.config.ts',
\t\t\t\ttest: {
\t\t\t\t\tname: 'server'«,
\t\t\t\t\tsetupFiles: ['mocks/vitest.js']»
\t\t\t\t}
\t\t\t},
\t\t\t{ extends: true, plugins: [storybookTest()], test: { name: 'storybook' } }
\t\t]
\t}
});
`,
  ],
  [
    'React Router',
    '@react-router/dev vite',
    'vite.config.ts',
    doubled(`import { reactRouter } from '@react-router/dev/vite';«
${IMPORT};»

export default defineConfig({
  plugins: [tailwindcss(), reactRouter()«, ${PLUGIN}»],
});
`),
  ],
  [
    'Nuxt',
    'nuxt',
    'nuxt.config.ts',
    `«${IMPORT}

»// https://nuxt.com/docs/api/configuration/nuxt-config
export default defineNuxtConfig({
  compatibilityDate: '2025-07-15',
  devtools: { enabled: true }«,
  vite: {
    plugins: [${PLUGIN}]
  }»
})
`,
  ],
  [
    'Astro',
    'astro',
    'astro.config.mjs',
    `// @ts-check
import { defineConfig } from 'astro/config';«
${IMPORT};»

export default defineConfig({«
  vite: {
    plugins: [${PLUGIN}],
  },
»});
`,
  ],
  [
    'create-next-app in TypeScript',
    'next',
    'next.config.ts',
    doubled(`import type { NextConfig } from 'next';«
import { withStandin } from 'standin/next';»

const nextConfig: NextConfig = {
  /* config options here */
};

export default «withStandin(»nextConfig«, ${NEXT})»;
`),
  ],
  [
    'create-next-app in JavaScript',
    'next',
    'next.config.mjs',
    `«import { withStandin } from 'standin/next';

»/** @type {import('next').NextConfig} */
const nextConfig = {};

export default «withStandin(»nextConfig«, ${NEXT})»;
`,
  ],
  [
    'Next.js with wrappers',
    'next',
    'next.config.js',
    `// @ts-check«
const { withStandin } = require('standin/next')»
module.exports = «withStandin(»process.env.ANALYZE
  ? withAnalyzer(config)
  : withMDX()(config)«, ${NEXT})» // last
console.log('loaded')
`,
  ],
  [
    'Next.js with a function',
    'next',
    'next.config.mjs',
    `«import { withStandin } from 'standin/next'

»export default «withStandin(»async function config(phase) {
  return {}
}«, ${NEXT})»
`,
  ],
  [
    "Vitest in Vite's file",
    'vite vitest',
    'vite.config.ts',
    `«/// <reference types="vitest/config" />
»import { defineConfig } from 'vite'

export default defineConfig({
  build: {},«
  test: {
    setupFiles: ['mocks/vitest.js'],
  },»
})
`,
  ],
  [
    'create-vue',
    'vitest',
    'vitest.config.ts',
    `import viteConfig from './vite.config'

export default mergeConfig(
  viteConfig,
  defineConfig({
    test: {
      setupFiles: «[»'./setup.ts'«, 'mocks/vitest.js']»,
    },
  }),
)
`,
  ],
  [
    'create-jest',
    'jest',
    'jest.config.js',
    `/** @type {import('jest').Config} */
const config = {
  coverageProvider: "v8",

  // setupFilesAfterEnv: [],«
  setupFilesAfterEnv: ["<rootDir>/mocks/jest.js"],»
};

module.exports = config;
`,
  ],
  [
    'next/jest',
    'jest',
    'jest.config.ts',
    `const createJestConfig = nextJest({ dir: './' })
const config: Config = { setupFilesAfterEnv: ['<rootDir>/jest.setup.ts'«, '<rootDir>/mocks/jest.js'»] }
export default createJestConfig(config)
`,
  ],
  [
    'Jest in JSON',
    'jest',
    'jest.config.json',
    `{
    "rootDir": "src"«,
    "setupFilesAfterEnv": ["<rootDir>/../mocks/jest.js"]»
}`,
  ],
  [
    'storybook init',
    'storybook',
    '.storybook/main.ts',
    `import type { StorybookConfig } from '@storybook/react-vite';

const config: StorybookConfig = {
  "addons": [
    getAbsolutePath("@storybook/addon-docs")«,
    'standin/storybook'»
  ],
  "framework": "@storybook/react-vite"
};
export default config;`,
  ],
  [
    'CSF factories',
    'storybook',
    '.storybook/preview.tsx',
    `import { definePreview } from '@storybook/react-vite'«
import { initialize, standin } from 'standin/storybook'
import { handlers, scenarios } from '../mocks/handlers.js'

initialize({}, handlers).scenarios(scenarios)»

export default definePreview({
  decorators: [(Story) => <p style={{ margin: 0 }}>It's (here: <Story /></p>],
  addons: [addonDocs()«, standin()»],
})
`,
  ],
]

function filesFor(packages, name, text) {
  const hasPage = packages === 'vite'
  return {
    'package.json': manifest(packages, packages === 'jest' ? { type: undefined } : {}),
    ...(hasPage && { 'index.html': '' }),
    ...(packages === 'storybook' && { '.storybook/main.ts': 'export default {}' }),
    [name]: text,
  }
}

describe('adds its lines, in the style of the file', () => {
  for (const [title, packages, name, marked] of EDITS) {
    it(title, (t) => {
      const [before, after] = versionsOf(marked)
      const project = setUp(t, filesFor(packages, name, before))
      assert.equal(project.text(name), after)
      assert.doesNotMatch(project.output, /To do/)
    })
  }

  for (const [encoding, mark] of [
    ['utf8', '\uFEFF'],
    ['utf16le', '\uFEFF'],
    ['latin1', ''],
  ]) {
    it(`with CRLF, in ${encoding}`, (t) => {
      const marked = `${mark}// café\n${EDITS[5][3]}`.replaceAll('\n', '\r\n')
      const [before, after] = versionsOf(marked).map((text) => Buffer.from(text, encoding))
      const project = setUp(t, filesFor(EDITS[5][1], 'vite.config.ts', before))
      assert.deepEqual(project.bytes('vite.config.ts'), after)
      assert.match(project.text('mocks/handlers.js'), /^import .*'standin';\r\n\r\n.*\r\n\thttp/)
    })
  }
})

describe('prints the lines, and leaves the file as it is', () => {
  const REFUSALS = [
    ['export default { ...base }', '"plugins" may come from a spread object'],
    ['export default { plugins: [], ...base }', '"plugins" may come from a spread object'],
    ['export default { plugins }', '"plugins" is not a plain list'],
    ['export default { plugins: [a].map(call) }', '"plugins" is not a plain list'],
    ['export default makeConfig({ plugins: [] })', 'its settings are computed'],
    ['export default isCi ? {} : {}', 'its settings are computed'],
    ['import config from "./base"\nexport default config', 'its settings are computed'],
    ['const a = b, b = a\nexport default a', 'its settings are computed'],
    ['const a = {}\na.plugins = []\nexport default a', '"a" may be changed after it is declared'],
    [
      'const a = {}\nObject.assign(a, b)\nexport default a',
      '"a" may be changed after it is declared',
    ],
    [
      'export default () => { if (a) return {}; return {} }',
      'its function does not end in its only "return"',
    ],
    ['module.exports = {}\nmodule.exports.plugins = []', 'it exports in several steps'],
    ['export { config as default }', 'it has no "export default" or "module.exports ="'],
    ['const standin = 1\nexport default {}', 'it already uses the name "standin"'],
    ['export default { root: folder }', 'the path depends on "root", from which it must lead'],
    ['\nexport default { plugins: [ }', 'it has a syntax error on line 2'],
  ]
  for (const [code, reason] of REFUSALS) {
    it(code.replaceAll('\n', ' '), (t) => {
      const project = setUp(t, filesFor('vite', 'vite.config.js', code))
      assert.equal(project.text('vite.config.js'), code)
      assert.equal(
        project.output.replaceAll('"standin/vite"', "'standin/vite'").split('To do: ')[1],
        `Add this to vite.config.js, which was not edited because ${reason}:\n  ${IMPORT}\n  plugins: [${PLUGIN}]\n`,
      )
    })
  }

  it('a project of Jest that is defined elsewhere', (t) => {
    const code = "module.exports = { projects: [{}, 'packages/*'] }"
    const project = setUp(t, filesFor('jest', 'jest.config.js', code))
    assert.equal(project.text('jest.config.js'), code)
    assert.match(project.output, /packages\/\* is defined elsewhere:\n {2}setupFilesAfterEnv/)
  })
})
