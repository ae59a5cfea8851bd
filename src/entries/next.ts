export { withStandin, type WithStandinOptions } from '../integrations/next/with-standin.ts'
