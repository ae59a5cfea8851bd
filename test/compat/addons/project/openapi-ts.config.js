export default {
  input: './library.yaml',
  output: 'generated/hey-api',
  logs: { level: 'silent', file: false },
  plugins: ['@hey-api/typescript', 'msw'],
}
