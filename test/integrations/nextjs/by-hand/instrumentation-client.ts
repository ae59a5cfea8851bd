// `require`, because Next.js does not wait for an `import()`, and the app's first request would escape.
if (process.env.NODE_ENV === 'development') require('./mocks/browser')
