export default { e2e: { baseUrl: 'http://127.0.0.1:4281' } }
