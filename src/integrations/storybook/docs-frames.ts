// Nothing tells apart the requests of stories that share a docs page. A frame of its own gives a
// story its own mocks, for every kind of request.
import { checkOptions, ofType } from '../../core/base/option-check.ts'
import { hasOwnMocks, type MockParameters } from './story-parameters.ts'
import { previewParameters } from './storybook-globals.ts'

interface DocsParameters extends MockParameters {
  docs?: { story?: { inline?: boolean; height?: unknown; iframeHeight?: unknown } }
}

/** An args enhancer, because that is Storybook's one hook between merging parameters and using them. */
export function frameStoryWithMocks({ parameters }: { parameters: DocsParameters }): object {
  checkOptions('parameters.standin', parameters.standin, { docsFrame: ofType('boolean') })
  if (parameters.standin?.docsFrame ?? hasOwnMocks(parameters, previewParameters())) {
    // Copies, because other stories share what is below the top level.
    parameters.docs = { ...parameters.docs, story: { ...parameters.docs?.story, inline: false } }
  }
  return {}
}

/** Storybook gives a frame 100 pixels. This lets it grow with its story, up to a screenful. */
export function growFrame(id: string | undefined, { docs }: DocsParameters): void {
  const frame = globalThis.frameElement
  const box = frame?.id === `iframe--${id}` ? frame.parentElement : undefined
  if (!box || box.dataset.standin || (docs?.story?.height ?? docs?.story?.iframeHeight)) return
  box.dataset.standin = 'growing'
  new ResizeObserver(() => {
    const height = Math.min(document.documentElement.scrollHeight, parent.innerHeight)
    if (height > box.clientHeight) box.style.height = `${height}px`
  }).observe(document.body)
}
