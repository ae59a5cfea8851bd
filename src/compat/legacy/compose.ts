import type { Any } from '../../core/base/types.ts'

type Step = (value: Any) => Any

type Last<Steps extends Step[]> = Steps extends [...Step[], infer Final extends Step]
  ? Final
  : Steps[number]

/** Chains functions from right to left. A step that returns a promise is awaited. */
export function compose<Steps extends Step[]>(
  ...steps: Steps
): (...args: Parameters<Last<Steps>>) => ReturnType<Steps[0]> {
  return (...[initial]) =>
    steps.reduceRight<Any>(
      (value, step) => (typeof value?.then === 'function' ? value.then(step) : step(value)),
      initial,
    )
}
