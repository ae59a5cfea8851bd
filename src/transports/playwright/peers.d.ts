// The runner is an optional peer. Its browser types are those of `playwright-core`.
declare module '@playwright/test' {
  import type { BrowserContext, Page } from 'playwright-core'
  export type { BrowserContext, Frame, Page, Request, Route, WebSocketRoute } from 'playwright-core'

  export interface PlaywrightTestArgs {
    context: BrowserContext
    page: Page
  }
  export interface PlaywrightTestOptions {
    baseURL: string | undefined
  }
  export interface TestInfo {
    readonly status?: string
    readonly expectedStatus: string
    outputPath(name: string): string
    attach(name: string, options: { path: string; contentType: string }): Promise<void>
  }
  export type TestFixture<Value, Args> = (
    args: Args,
    use: (value: Value) => Promise<void>,
    testInfo: TestInfo,
  ) => unknown
}
