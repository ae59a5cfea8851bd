import { fromSchema } from 'standin/graphql-schema'
import { createNetworkFixture } from 'standin/playwright'
import { setupMocks } from 'standin/vitest'

// @ts-expect-error the types are real, not `any`
fromSchema('schema.graphql', { seed: [] })
// @ts-expect-error
createNetworkFixture([], { navigations: 'yes' })
// @ts-expect-error
setupMocks().verify({ unused: 'yes' })
