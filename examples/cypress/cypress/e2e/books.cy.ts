import { HttpResponse } from 'standin'

describe('the books page', () => {
  it('shows what the library answers, and asks again on request', () => {
    cy.interceptRequest('GET', '/api/books', () => HttpResponse.json(['Emma']), 'books')
    cy.visit('/')
    cy.waitForRequest('@books')
    cy.get('#books').should('have.text', 'Emma')

    cy.interceptRequest('GET', '/api/books', () => new HttpResponse(null, { status: 503 }))
    cy.get('#refresh').click()
    cy.get('#books').should('have.text', 'The library is down.')
    cy.getRequestCalls('@books').should('have.length', 2)
  })

  it('shows what the real server answers', () => {
    cy.interceptRequest('GET', '/api/books', 'books')
    cy.visit('/')
    cy.waitForRequest('@books').then(({ response }) => {
      expect(response?.body).to.deep.equal(['Moby-Dick'])
    })
    cy.get('#books').should('have.text', 'Moby-Dick')
  })

  it('borrows a book', () => {
    // A resolver in the style of msw 1.
    cy.interceptRequest('GET', '/api/books', (_req, res, ctx) => res(ctx.json([])))
    cy.interceptMutation('Borrow', ({ variables }) =>
      HttpResponse.json({ data: { borrow: { title: variables.title, due: 'Friday' } } }),
    ).as('borrow')
    cy.visit('/')
    cy.get('#borrow').click()

    cy.waitForMutation('@borrow').its('request.body.variables.title').should('equal', 'Walden')
    cy.get('#loan').should('have.text', 'Due on Friday')
    cy.mocks().then((mocks) => mocks.verify())
  })
})
