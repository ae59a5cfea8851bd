export default {
  library: {
    input: 'library.yaml',
    output: {
      target: 'generated/orval/library.ts',
      client: 'fetch',
      baseUrl: 'https://library.test',
      mock: true,
    },
  },
}
