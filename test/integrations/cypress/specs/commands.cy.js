/* global before, cy, Cypress, expect */
import { delay, http, HttpResponse } from 'standin'

const json = (body) => () => HttpResponse.json(body)
const inApp = (code) => cy.window().then(code)
const ask = (path, init) => inApp((app) => app.fetch(path, init).then((it) => it.json()))
const send = (path, init) => inApp((app) => void app.fetch(path, init).catch(() => {}))
const askGraphQL = (query, variables) =>
  ask('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  })

it('mocks a script of the first page, asked for before that page has run anything', () => {
  cy.interceptRequest('GET', '/early.js', () => HttpResponse.text('early = true'))
  cy.visit('/early.html')
  cy.window().its('early').should('equal', true)
})

describe('commands', () => {
  beforeEach('open the app', () => cy.visit('/blank.html'))

  it('yields the request and the response, with their bodies parsed', () => {
    cy.interceptRequest(
      'post',
      '/api/books/:id',
      ({ params }) => Response.json(params, { status: 201, headers: { 'x-shelf': 'top' } }),
      'save',
    )
    send('/api/books/7?draft=1', { method: 'POST', body: '{"title":"Emma"}' })
    cy.waitForRequest('@save').then(({ id, request, response, complete }) => {
      expect(id).to.be.a('string')
      expect([request.method, request.url.search, complete]).to.eql(['POST', '?draft=1', true])
      expect([request.body, response.body]).to.eql([{ title: 'Emma' }, { id: '7' }])
      expect([response.status, response.headers.get('x-shelf')]).to.eql([201, 'top'])
    })
  })

  it('yields the latest of the calls so far', () => {
    cy.interceptRequest('ALL', '/api/:n', ({ params }) => HttpResponse.json(params.n), 'any')
    ask('/api/one')
    ask('/api/two', { method: 'PUT' })
    cy.waitForRequest('@any').its('response.body').should('equal', 'two')
  })

  it('waits for a new call after an earlier wait, and with none yields the last again', () => {
    cy.interceptRequest('GET', '/api/:n', ({ params }) => HttpResponse.json(params.n), 'any')
    ask('/api/one')
    cy.waitForRequest('@any').its('response.body').should('equal', 'one')
    inApp((app) => void app.setTimeout(() => app.fetch('/api/two'), 100))
    cy.waitForRequest('@any').its('response.body').should('equal', 'two')
    cy.wrap(Cypress.logged).should('not.include', 'no new call')
    cy.waitForRequest('@any', { timeout: 1 }).its('response.body').should('equal', 'two')
    cy.wrap(Cypress.logged).should('include', 'no new call')
  })

  it('does not wait for a call that a newer one has overtaken', () => {
    const resolver = ({ params }) => (params.n === 'one' ? delay('infinite') : Response.json('two'))
    cy.interceptRequest('GET', '/api/:n', resolver, 'any')
    send('/api/one')
    cy.getRequestCalls('@any').should('have.length', 1)
    inApp((app) => void app.setTimeout(() => app.fetch('/api/two'), 100))
    cy.waitForRequest('@any').its('response.body').should('equal', 'two')
  })

  it('yields one request to the waits of two routes, and to the mock’s own', () => {
    cy.interceptRequest('GET', '/api/books', json('mocked'), 'books')
    cy.interceptRequest('GET', '/api/*', 'all')
    ask('/api/books')
    cy.waitForRequest('@all').its('response.body').should('equal', 'mocked')
    cy.waitForRequest('@books').its('response.body').should('equal', 'mocked')
    cy.mocks().then((mocks) => mocks.waitForRequest('GET /api/books'))
  })

  it('tells a RegExp from a path that is written alike', () => {
    cy.interceptRequest('GET', '/api/', json('path'))
    cy.interceptRequest('GET', /api/, json('RegExp'))
    ask('/api/books').should('equal', 'RegExp')
  })

  it('counts again until the assertion holds, and shows a call that is not complete', () => {
    cy.interceptRequest('GET', '/api/slow', () => delay('infinite'), 'late')
    cy.getRequestCalls('@late').should('have.length', 0)
    inApp((app) => void app.setTimeout(() => app.fetch('/api/slow').catch(() => {}), 100))
    cy.getRequestCalls('@late').should('have.length', 1).its('0.complete').should('equal', false)
  })

  it('has the bodies of calls that nothing has waited for', () => {
    cy.interceptRequest('GET', '/api/books', () => Response.json(['Emma']), 'books')
    ask('/api/books')
    cy.getRequestCalls('@books').then(([call]) => void expect(call.response.body).to.eql(['Emma']))
  })

  it('replaces a definition, even one that is a generator under way', () => {
    cy.interceptRequest('GET', '/api/books', function* () {
      for (;;) yield HttpResponse.json('first')
    }).as('books')
    ask('/api/books').should('equal', 'first')
    cy.interceptRequest('GET', '/api/books', (_req, res, ctx) => res(ctx.json('second')))
    ask('/api/books').should('equal', 'second')
    cy.interceptRequest('get', '/api/books', undefined, 'again')
    ask('/api/books').should('eql', ['Moby-Dick'])
    cy.getRequestCalls('@books').should('have.length', 3)
    cy.getRequestCalls('@again').should('have.length', 3)
    cy.mocks().then((mocks) => mocks.verify())
  })

  it('spies on a default handler without taking its place', () => {
    cy.interceptRequest('GET', '/api/default', 'spy')
    ask('/api/default').should('equal', 'default')
    cy.waitForRequest('@spy').its('response.body').should('equal', 'default')
  })

  it('tells queries and mutations apart by name, in both styles', () => {
    cy.interceptQuery('Book', ({ variables }) => HttpResponse.json({ data: variables }), 'query')
    cy.interceptMutation('Book', (req, res, ctx) => res(ctx.data({ ...req.variables })), 'change')
    cy.interceptQuery('Shelf', (_req, res, ctx) => res(ctx.data({ shelf: 1 })), 'other')
    askGraphQL('query Book { a }', { id: 1 }).should('eql', { data: { id: 1 } })
    askGraphQL('mutation Book { a }', { id: 2 }).should('eql', { data: { id: 2 } })
    cy.waitForQuery('@query').its('response.body.data.id').should('equal', 1)
    cy.waitForMutation('@change').its('response.body.data.id').should('equal', 2)
    cy.getQueryCalls('@query').should('have.length', 1)
    cy.getMutationCalls('@change').should('have.length', 1)
    cy.getQueryCalls('@other').should('have.length', 0)
  })

  it('spies on an operation that the real server answers', () => {
    cy.interceptQuery('Book', 'book')
    send('/graphql', { method: 'POST', body: '{"query":"query Book { a }"}' })
    cy.waitForQuery('@book').its('response.status').should('equal', 404)
  })

  it('completes a call that ends in a network error, and one with an endless stream', () => {
    const headers = { 'content-type': 'text/event-stream' }
    cy.interceptRequest('GET', '/api/down', () => HttpResponse.error(), 'down')
    cy.interceptRequest(
      'GET',
      '/feed',
      () => new Response(new ReadableStream(), { headers }),
      'feed',
    )
    send('/api/down')
    send('/feed')
    cy.waitForRequest('@down').should('include', { response: undefined, complete: true })
    cy.waitForRequest('@feed').its('response.status').should('equal', 200)
  })

  it('mocks XHR', () => {
    cy.interceptRequest('GET', '/api/books', json('by XHR'))
    inApp((app) => {
      app.xhr = new app.XMLHttpRequest()
      app.xhr.open('GET', '/api/books')
      app.xhr.send()
    })
    cy.window().its('xhr.responseText').should('equal', '"by XHR"')
  })

  it('leaves a scenario, handlers, a spy and a request behind', () => {
    cy.interceptRequest('GET', '/api/books', 'books')
    cy.interceptRequest('GET', '/api/slow', () => delay('infinite'), 'late')
    cy.mocks().then((mocks) => {
      mocks.scenario('outage')
      mocks.use(http.get('/api/used', json('used')))
    })
    ask('/api/default').should('equal', 'outage')
    ask('/api/used').should('equal', 'used')
    send('/api/slow')
    cy.getRequestCalls('@late').should('have.length', 1)
  })

  it('starts afresh', () => {
    cy.mocks().then((mocks) => void expect(mocks.requests()).to.eql([]))
    ask('/api/default').should('equal', 'default')
    for (const path of ['/api/used', '/api/books']) {
      inApp((app) => app.fetch(path).catch(() => 'refused')).should('equal', 'refused')
    }
    cy.interceptRequest('GET', '/api/slow', 'late')
    cy.getRequestCalls('@late').should('have.length', 0)
  })
})

describe('a before hook', () => {
  before('define a route', () => {
    cy.mocks().then((mocks) => void expect(mocks.requests()).to.eql([]))
    cy.interceptRequest('GET', '/api/books', json('from the hook'))
  })

  it('meets nothing of the last test, and its routes serve the first', () => {
    cy.visit('/blank.html')
    ask('/api/books').should('equal', 'from the hook')
  })
})
