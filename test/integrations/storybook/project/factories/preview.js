import addonDocs from '@storybook/addon-docs'
import { definePreview } from '@storybook/web-components-vite'
import { getWorker, standin } from 'standin/storybook'
import { answer } from '../stories/answer.js'

globalThis.mocks = getWorker()
getWorker().scenarios({ outage: answer('from a scenario') })

export default definePreview({ addons: [addonDocs(), standin()], tags: ['autodocs'] })
