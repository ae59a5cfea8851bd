/* global cy */
// Each of these is meant to fail.
describe('mistakes', () => {
  it('a request that never comes', () => {
    cy.interceptRequest('GET', '/api/book', 'book')
    cy.visit('/blank.html')
    cy.window().then((app) => app.fetch('/api/default'))
    cy.waitForRequest('@book', { timeout: 50 })
  })
  it('a body that never ends', () => {
    cy.interceptRequest('GET', '/api/rows', () => new Response(new ReadableStream()), 'rows')
    cy.visit('/blank.html')
    cy.window().then((app) => void app.fetch('/api/rows'))
    cy.getRequestCalls('@rows').should('have.length', 1)
    cy.waitForRequest('@rows', { timeout: 50 })
  })
  it('no method', () => cy.interceptRequest('/api/books', () => {}))
  it('a body for a resolver', () => cy.interceptRequest('GET', '/api/books', { books: [] }))
  it('the alias first', () => cy.interceptQuery('Books', 'books', () => {}))
  it('an alias without its sign', () => cy.waitForQuery('books'))
  it('an alias of something else', () => {
    cy.wrap({}).as('thing')
    cy.getRequestCalls('@thing')
  })
})
