import { reactRouter } from '@react-router/dev/vite'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [reactRouter()],
  // The packages lie above the app.
  server: { fs: { allow: ['../..'] } },
})
