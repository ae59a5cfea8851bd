// For a plain `<script>`, as the global `standin` and, as in msw, `MockServiceWorker`.
export * from '../browser.ts'
export * from '../index.ts'
