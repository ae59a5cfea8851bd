import { graphql, HttpResponse } from 'msw'

export const handlers = [
  graphql.query('Book', ({ variables }) => HttpResponse.json({ data: { id: variables.id } })),
]
