import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../../scripts/setup.js'

const markdownIn = (folder) =>
  readdirSync(join(root, folder))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `${folder}/${file}`)

const examples = readdirSync(join(root, 'examples')).map((name) => `examples/${name}`)

/** The manual. Each `path` is from the repository's root. */
export const pages = ['README.md', 'llms.txt', ...['docs', ...examples].flatMap(markdownIn)].map(
  (path) => ({
    path,
    text: readFileSync(join(root, path), 'utf8'),
  }),
)

export const pageAt = (path) => pages.find((page) => page.path === path)
