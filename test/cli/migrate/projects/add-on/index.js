import { http } from 'msw'

export const createOpenApiHttp = ({ baseUrl }) => ({
  get: (path, resolver) => http.get(baseUrl + path, resolver),
})
