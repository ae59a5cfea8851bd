import assert from 'node:assert/strict'
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client'
import { Client, fetchExchange } from '@urql/core'
import { GraphQLClient } from 'graphql-request'
import { ENDPOINT } from '../requests.js'

const GET_USER = gql`
  query GetUser($id: ID!) {
    user(id: $id) {
      name
    }
  }
`
const RENAME = gql`
  mutation Rename($name: String!) {
    rename(name: $name)
  }
`

const apollo = () =>
  new ApolloClient({ cache: new InMemoryCache(), link: new HttpLink({ uri: ENDPOINT }) })

export function clients({ graphql, HttpResponse }) {
  const api = graphql.link(ENDPOINT)
  const handlers = [
    api.query(GET_USER, ({ variables: { id } }) =>
      id === '0'
        ? HttpResponse.json({ errors: [{ message: 'No such user' }] })
        : HttpResponse.json({ data: { user: { __typename: 'User', name: `User ${id}` } } }),
    ),
    api.mutation(RENAME, ({ variables }) =>
      HttpResponse.json({ data: { rename: variables.name } }),
    ),
  ]
  return {
    async 'Apollo Client'({ mock }) {
      mock(...handlers)
      const client = apollo()
      const user = (id) => client.query({ query: GET_USER, variables: { id } })
      assert.equal((await user('1')).data.user.name, 'User 1')
      await assert.rejects(user('0'), /No such user/)
      const { data } = await client.mutate({ mutation: RENAME, variables: { name: 'Ada' } })
      assert.equal(data.rename, 'Ada')
    },

    async urql({ mock }) {
      mock(...handlers)
      const client = new Client({ url: ENDPOINT, exchanges: [fetchExchange] })
      assert.equal((await client.query(GET_USER, { id: '1' })).data.user.name, 'User 1')
      assert.match((await client.query(GET_USER, { id: '0' })).error.message, /No such user/)
      assert.equal((await client.mutation(RENAME, { name: 'Ada' })).data.rename, 'Ada')
    },

    async 'urql with a file'({ mock }) {
      mock(
        api.mutation('Rename', async ({ variables }) =>
          HttpResponse.json({ data: { rename: await variables.name.text() } }),
        ),
      )
      const client = new Client({ url: ENDPOINT, exchanges: [fetchExchange] })
      const { data } = await client.mutation(RENAME, { name: new File(['Ada'], 'name.txt') })
      assert.equal(data.rename, 'Ada')
    },

    async 'graphql-request'({ mock }) {
      mock(...handlers)
      const client = new GraphQLClient(ENDPOINT)
      assert.equal((await client.request(GET_USER, { id: '1' })).user.name, 'User 1')
      await assert.rejects(client.request(GET_USER, { id: '0' }), /No such user/)
      assert.equal((await client.request(RENAME, { name: 'Ada' })).rename, 'Ada')
    },
  }
}
