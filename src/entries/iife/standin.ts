// For a plain `<script>`, as the global `standin`.
export * from '../browser.ts'
export * from '../index.ts'
