import type { Any } from '../base/types.ts'

export type Path = string | RegExp

export type PathParams<Name extends PropertyKey = string> = {
  [Key in Name]?: string | ReadonlyArray<string>
}

/** The `params` that a path gives: `'/users/:id'` gives `{ id: string }`. */
export type ParamsOf<Pattern extends string> = unknown extends Pattern
  ? Any
  : Flatten<NamedParams<WithoutIpv6Host<Pattern>> & NumberedParams<Pattern>> & UnseenParams<Pattern>

type WithoutIpv6Host<Pattern extends string> = Pattern extends `${string}//[${string}]${infer Rest}`
  ? Rest
  : Pattern

type NamedParams<Pattern extends string> = Pattern extends `${infer Before}:${infer After}`
  ? Before extends `${string}\\`
    ? NamedParams<After>
    : After extends `${Letter}${string}`
      ? ReadName<After>
      : NamedParams<After>
  : unknown

type ReadName<Text extends string, Name extends string = ''> = Text extends `${infer Head extends
  | Letter
  | Digit}${infer Tail}`
  ? ReadName<Tail, `${Name}${Head}`>
  : Param<Name, WithoutExpression<Text>> & NamedParams<Text>

type WithoutExpression<Text extends string> = Text extends `(${string})${infer Rest}` ? Rest : Text

type Param<Name extends string, Next extends string> = Next extends `+${string}` | `}+${string}`
  ? { [Key in Name]: string[] }
  : Next extends `*${string}` | `}*${string}`
    ? { [Key in Name]?: string[] }
    : Next extends '?' | `?${'/' | '?' | '.' | '{'}${string}` | `}?${string}`
      ? { [Key in Name]?: string }
      : { [Key in Name]: string }

type NumberedParams<Pattern extends string> = Pattern extends `${string}${'*' | '('}${string}`
  ? { [position: number]: string }
  : unknown

/** A path that is not wholly a literal may hold parameters that its type does not show. */
type UnseenParams<Pattern extends string> =
  Record<never, never> extends Record<Pattern, true> ? PathParams : unknown

type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] }

type CharactersOf<Text extends string, Found = never> = Text extends `${infer Head}${infer Tail}`
  ? CharactersOf<Tail, Found | Head>
  : Found

type LowerCaseLetter = CharactersOf<'abcdefghijklmnopqrstuvwxyz_'>
type Letter = LowerCaseLetter | Uppercase<LowerCaseLetter>
type Digit = CharactersOf<'0123456789'>
