import { registerMockRoutes } from 'standin/web-dev-server'
import '../src/book-list.js'
import mocks from './mocks.js'

registerMockRoutes(mocks.default)
document.body.append(document.createElement('book-list'))
