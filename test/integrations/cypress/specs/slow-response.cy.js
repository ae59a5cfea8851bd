/* global cy, expect */
import { delay, HttpResponse } from 'standin'

it('waits on past requestTimeout for a request that has been made', () => {
  let hasArrived = false
  const resolver = async () => {
    hasArrived = true
    await delay(300)
    return HttpResponse.json('late')
  }
  cy.interceptRequest('GET', '/api/slow', resolver, 'late')
  cy.visit('/blank.html')
  cy.window().then((app) => void app.fetch('/api/slow'))
  cy.wrap(null).should(() => expect(hasArrived).to.equal(true))
  cy.waitForRequest('@late').its('response.body').should('equal', 'late')
})
