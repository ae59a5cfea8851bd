import { dirname } from 'node:path'
import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser'
import { isRecord } from '../../core/base/json.ts'
import { CliError } from '../command.ts'
import { PackageJson } from '../package-json.ts'
import { TextFile } from './text-file.ts'

export type FieldPath = readonly string[]

export const DEPENDENCY_FIELDS: readonly string[] = [
  'devDependencies',
  'dependencies',
  'optionalDependencies',
]

/** A package.json that is edited in memory. An edit leaves every other byte as it was. */
export class Manifest extends TextFile {
  readonly folder: string

  constructor(path: string) {
    super(path)
    this.folder = dirname(path)
    // It says what is wrong with a file that package managers would refuse.
    if (!PackageJson.read(this.folder)) {
      throw new CliError(
        `There is no package.json in ${this.folder}. Run this in your project's folder.`,
      )
    }
  }

  get(path: FieldPath): unknown {
    return path.reduce<unknown>(
      (value, key) => (isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined),
      JSON.parse(this.text),
    )
  }

  keysOf(path: FieldPath): string[] {
    const value = this.get(path)
    return isRecord(value) ? Object.keys(value) : []
  }

  /** The fields that make the package manager install a package. */
  fieldsWith(name: string): string[] {
    return DEPENDENCY_FIELDS.filter((field) => typeof this.get([field, name]) === 'string')
  }

  specifierOf(name: string): string | undefined {
    const [field] = this.fieldsWith(name)
    return field && (this.get([field, name]) as string)
  }

  dependencyNames(): string[] {
    return DEPENDENCY_FIELDS.flatMap((field) => this.keysOf([field]))
  }

  offsetOf(path: FieldPath): number {
    return this.#find(path)?.offset ?? 0
  }

  set(path: FieldPath, value: unknown): void {
    if (this.get(path) === value) return
    const node = this.#find(path)
    if (node) return this.#replace(node, JSON.stringify(value))
    const [parentPath, key] = [path.slice(0, -1), path.at(-1)!]
    const parent = this.#find(parentPath)
    if (!parent) return this.set(parentPath, { [key]: value })
    if (parent.type !== 'object') {
      throw new CliError(`"${parentPath.join('.')}" in ${this.path} must be an object.`)
    }
    // Package managers sort these lists, and an install would otherwise rewrite the file.
    const isSorted = path.length === 2 && DEPENDENCY_FIELDS.includes(path[0]!)
    const next = isSorted && parent.children!.find(({ children }) => children![0]!.value > key)
    if (next) this.#insertBefore(next, key, value)
    else this.#append(parent, path.length, key, value)
  }

  rename(path: FieldPath, key: string): void {
    this.#replace(this.#find(path)!.parent!.children![0]!, JSON.stringify(key))
  }

  /** An object that this leaves empty goes too. */
  remove(path: FieldPath): void {
    const member = this.#find(path)?.parent
    if (!member) return
    const object = member.parent!
    const members = object.children!
    if (members.length === 1) {
      return path.length > 1 ? this.remove(path.slice(0, -1)) : this.#replace(object, '{}')
    }
    const position = members.indexOf(member)
    const [previous, next] = [members[position - 1], members[position + 1]]
    if (next) this.apply({ start: member.offset, end: next.offset, text: '' })
    else this.apply({ start: endOf(previous!), end: endOf(member), text: '' })
  }

  #find(path: FieldPath): Node | undefined {
    const tree = parseTree(this.text)!
    const node = findNodeAtLocation(tree, [...path])
    const namesakes = node?.parent?.parent?.children?.filter(
      ({ children }) => children?.[0]?.value === path.at(-1),
    )
    if ((namesakes?.length ?? 0) <= 1) return node
    throw new CliError(
      `${this.path} has "${path.join('.')}" twice. Remove one, and run this again.`,
    )
  }

  #replace(node: Node, text: string): void {
    this.apply({ start: node.offset, end: endOf(node), text })
  }

  #insertBefore({ offset }: Node, key: string, value: unknown): void {
    const gap = this.text.slice(this.text.slice(0, offset).trimEnd().length, offset)
    const text = `${JSON.stringify(key)}:${gap && ' '}${JSON.stringify(value)},${gap}`
    this.apply({ start: offset, end: offset, text })
  }

  #append(object: Node, depth: number, key: string, value: unknown): void {
    const last = object.children!.at(-1)
    const unit = /^\s*\{\s*?[\r\n]([ \t]*)"/.exec(this.text)?.[1]
    const breakAt = (level: number): string =>
      unit === undefined ? '' : this.lineEnd + unit.repeat(level)
    // The new member is laid out as its neighbour is.
    const before = last && this.text.slice(0, last.offset)
    const gap = before ? before.slice(before.trimEnd().length) : breakAt(depth)
    const json = JSON.stringify(value, null, /[\r\n]/.test(gap) ? unit : '').replaceAll('\n', gap)
    const member = `${gap}${JSON.stringify(key)}:${gap && ' '}${json}`
    if (last) this.apply({ start: endOf(last), end: endOf(last), text: `,${member}` })
    else this.#replace(object, `{${member}${breakAt(depth - 1)}}`)
  }
}

function endOf(node: Node): number {
  return node.offset + node.length
}
