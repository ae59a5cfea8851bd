// The little that is used of Cypress, which is too heavy to install for its types.
// test/integrations/cypress checks this folder against the real ones instead.

declare namespace Cypress {
  interface Chainable<Subject> {
    wrap<Value>(value: Value, options: { log: false }): Chainable<Value>
    get<Value>(alias: `@${string}`, options: { log: false }): Chainable<Value>
    window(options: { log: false }): Chainable<Window>
    as(alias: string): Chainable<Subject>
    invoke(options: { log: false; timeout?: number }, method: string): Chainable<never>
    then<Value>(
      options: { timeout: number },
      callback: (subject: Subject) => Promise<Value>,
    ): Chainable<Value>
    then(callback: (subject: Subject) => void): Chainable<Subject>
  }
}

declare const cy: Cypress.Chainable<undefined>

declare const Cypress: {
  readonly testingType: 'e2e' | 'component'
  readonly Commands: {
    add<Name extends keyof Cypress.Chainable>(
      name: Name,
      command: (
        ...args: Parameters<Cypress.Chainable[Name]>
      ) => ReturnType<Cypress.Chainable[Name]>,
    ): void
  }
  config(name: 'baseUrl'): string | null
  config(name: 'requestTimeout' | 'responseTimeout' | 'pageLoadTimeout'): number
  on(event: 'window:before:load', listener: (app: Window) => void): void
  on(event: 'test:before:run', listener: () => void): void
  log(entry: { name: string; message: string }): unknown
}

declare function before(title: string, hook: () => void): void
