export const common = {
  framework: '@storybook/web-components-vite',
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
}

/** As `msw init` would put it in the public folder. */
export const staticDirs = [
  { from: '../node_modules/msw/dist/worker/mockServiceWorker.js', to: '/mockServiceWorker.js' },
]
