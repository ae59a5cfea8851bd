export type RequestQuery = { [name: string]: string }

export type BypassRequestInput = string | URL | Request
