export type { OpenApiProblem } from '../sources/openapi/document/document.ts'
export type { OpenApiSource } from '../sources/openapi/document/load.ts'
export { fromOpenApi } from '../sources/openapi/from-openapi.ts'
export type {
  GenerateContext,
  OpenApiMocks,
  OpenApiOptions,
  OperationMockOptions,
  OperationReply,
  OperationResolver,
  OperationTypes,
  StatefulOptions,
} from '../sources/openapi/types.ts'
