export { rpc } from '../sources/rpc/rpc.ts'
export type {
  RpcDescriptorSource,
  RpcImplementation,
  RpcMethodOptions,
  RpcResolver,
  RpcServiceOptions,
} from '../sources/rpc/types.ts'
