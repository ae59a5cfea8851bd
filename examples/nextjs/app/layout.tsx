import type { ReactNode } from 'react'

// Next.js runs instrumentation.ts only once. From here, an edited handler is loaded again.
if (process.env.NODE_ENV === 'development') require('../mocks/server')

export const metadata = { title: 'Library', icons: 'data:,' }

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>{children}</body>
    </html>
  )
}
