export default { test: { environment: 'jsdom', include: ['*.vitest.jsx'], testTimeout: 900_000 } }
