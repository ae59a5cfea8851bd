// Loaded with --import. It stands for a Vitest whose "vitest/suite" has lost its functions.
import { registerHooks } from 'node:module'

registerHooks({
  resolve: (specifier, context, next) =>
    next(specifier === 'vitest/suite' ? 'data:text/javascript,' : specifier, context),
})
