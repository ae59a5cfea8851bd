import { get } from './get.mjs'

console.log(await get('http://api.test/user'))
