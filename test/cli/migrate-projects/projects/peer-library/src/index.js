import { http, HttpResponse } from 'msw'

/**
 * @param {string} url
 * @param {import('msw').JsonBodyType} body
 * @returns {import('msw').HttpHandler}
 */
export const json = (url, body) => http.get(url, () => HttpResponse.json(body))
