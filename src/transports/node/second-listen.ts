// Up to 2.12, msw let listen() be called on a server that was listening. Projects that rely on it
// ask for that in package.json, where `standin migrate` can put it without touching their code.
import { builtin } from './builtins.ts'

/** Looks in the working directory and above it, so that a workspace says it once. */
export function allowsSecondListen(folder: string = process.cwd()): boolean {
  const { dirname, join } = builtin('path')
  if (isAllowedIn(join(folder, 'package.json'))) return true
  return dirname(folder) !== folder && allowsSecondListen(dirname(folder))
}

function isAllowedIn(path: string): boolean {
  try {
    const text = builtin('fs').readFileSync(path, 'utf8')
    return JSON.parse(text.replace(/^\uFEFF/, '')).standin.allowSecondListen === true
  } catch {
    return false
  }
}
