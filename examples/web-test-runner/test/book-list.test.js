import { expect } from 'chai'
import { getWorker, registerMockRoutes } from 'standin/web-dev-server'
import mocks from '../demo/mocks.js'
import '../src/book-list.js'

async function render() {
  const list = document.body.appendChild(document.createElement('book-list'))
  await list.loaded
  list.remove()
  return list.textContent
}

describe('book-list', () => {
  afterEach(() => getWorker().verify())

  it('lists the books', async () => {
    registerMockRoutes(mocks.default)
    expect(await render()).to.equal('Emma, Ulysses')
  })

  it('says so when the library is down, and does not ask again', async () => {
    registerMockRoutes(mocks.down)
    expect(await render()).to.equal('The library is down.')
    expect(getWorker().requests('GET /api/books')).to.have.length(1)
  })
})
