// The types of `standin/vite/client`. The build copies this file into `dist` as it is.
declare module 'virtual:msw' {
  // By place and not by name, because the package may be installed under an alias.
  export const network: ReturnType<typeof import('./virtual-msw-node.cjs').createNodeNetwork>
}
